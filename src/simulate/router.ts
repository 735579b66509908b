import type { Emulator, ServiceName, Simulation } from '../protocol/simulation.ts'
import { speakDynamoDb } from './emulator/dynamodb.ts'
import { type Dialect, senderTo } from './emulator/exchange.ts'
import { speakLambda } from './emulator/lambda.ts'
import { speakRds } from './emulator/rds.ts'
import { speakS3 } from './emulator/s3.ts'
import { Unanswered } from './operation.ts'
import { bind, failed, type Request } from './request.ts'

const DIALECTS: Record<ServiceName, Dialect> = {
  s3: speakS3,
  dynamodb: speakDynamoDb,
  rds: speakRds,
  lambda: speakLambda,
}

/** Runs a request on an emulator. The model never stands in for it: it holds other resources. */
export async function runOnEmulator(
  emulator: Emulator,
  request: Request,
  dryRun: boolean,
): Promise<Simulation> {
  const { names, args } = request
  // Parameters of the wrong form are refused here, and the emulator has no part in that answer.
  let fidelity: Simulation['fidelity'] = 'NONE'
  try {
    const { service, operation, intent } = bind(request)
    if (dryRun && (intent || operation.approximate)) {
      throw new Unanswered('UnsupportedDryRun', 'An emulator cannot try this without doing it.')
    }
    fidelity = 'FULL'
    const call = { operation: names.operation, args, intent }
    const { result, effect } = await DIALECTS[service.name](senderTo(emulator, service.name), call)
    return { success: true, fidelity, ...names, result, side_effects: effect ? [effect] : [] }
  } catch (error) {
    return failed(request, error, fidelity)
  }
}
