// Each step is a call and its outcome: an error's code, or its side effects. A fourth member is a
// part of its result. The S3 and DynamoDB scenarios run on the model and on emulators alike.

export const outcomeOf = ({ error_code, side_effects }) =>
  error_code ??
  side_effects.map((e) => `${e.action} ${e.resource_type} ${e.resource_id}`).join('; ')

export const tableNamed = (TableName, more = {}) => ({
  TableName,
  KeySchema: [
    { AttributeName: 'user', KeyType: 'HASH' },
    { AttributeName: 'n', KeyType: 'RANGE' },
  ],
  AttributeDefinitions: [
    { AttributeName: 'user', AttributeType: 'S' },
    { AttributeName: 'n', AttributeType: 'N' },
  ],
  BillingMode: 'PAY_PER_REQUEST',
  ...more,
})

const Bucket = 'logs'
const object = { Bucket, Key: 'a b/é&+.txt' }
const named = `s3:object logs/${object.Key}`
const ETag = '"b8a9f715dbb64fd5c56e7783c6820a61"'

const TableName = 'orders'
const key = (n, user = 'ana') => ({ user: { S: user }, n: { N: n } })
const at = (n) => ({ TableName, Key: key(n) })
const item = (n, user = 'ana') => `dynamodb:item orders/n=${n},user=${user}`
const paid = { ...key('9'), paid: { BOOL: true } }
const pay = {
  UpdateExpression: 'SET #p = :p',
  ExpressionAttributeNames: { '#p': 'paid' },
  ExpressionAttributeValues: { ':p': { BOOL: true } },
}
const anas = {
  KeyConditionExpression: '#u = :u',
  ExpressionAttributeNames: { '#u': 'user' },
  ExpressionAttributeValues: { ':u': { S: 'ana' } },
}

export const SHARED = {
  s3: [
    ['PutObject', object, 'NoSuchBucket'],
    ['DeleteBucket', { Bucket }, 'NoSuchBucket'],
    ['CreateBucket', { Bucket }, 'CREATE s3:bucket logs'],
    ['ListBuckets', {}, '', { Buckets: [{ Name: Bucket }] }],
    ['GetObject', object, 'NoSuchKey'],
    ['PutObject', { ...object, Body: 'one' }, `CREATE ${named}`],
    [
      'PutObject',
      { ...object, Body: 'two', ContentType: 'text/plain' },
      `UPDATE ${named}`,
      { ETag },
    ],
    ['GetObject', object, '', { Body: 'two', ContentLength: 3, ETag }],
    [
      'ListObjectsV2',
      { Bucket, Prefix: 'a b' },
      '',
      { Contents: [{ Key: object.Key, Size: 3, ETag }] },
    ],
    ['ListObjectsV2', { Bucket, Prefix: 'b' }, '', { KeyCount: 0 }],
    ['DeleteBucket', { Bucket }, 'BucketNotEmpty'],
    ['DeleteObject', object, `DELETE ${named}`],
    ['DeleteObject', object, ''],
    ['DeleteBucket', { Bucket }, 'DELETE s3:bucket logs'],
    ['ListObjectsV2', { Bucket }, 'NoSuchBucket'],
    ['DeleteObject', { Bucket }, 'InvalidArgument'],
    ['Nonsense', {}, 'UnsupportedOperation'],
  ],
  dynamodb: [
    ['PutItem', { TableName, Item: key('9') }, 'ResourceNotFoundException'],
    ['CreateTable', tableNamed(TableName), 'CREATE dynamodb:table orders'],
    ['CreateTable', tableNamed(TableName), 'ResourceInUseException'],
    ['ListTables', {}, '', { TableNames: [TableName] }],
    ['PutItem', { TableName, Item: key('10') }, `CREATE ${item(10)}`],
    ['PutItem', { TableName, Item: key('9') }, `CREATE ${item(9)}`],
    ['PutItem', { TableName, Item: key('9.0') }, `UPDATE ${item(9)}`],
    ['PutItem', { TableName, Item: key('9') }, `UPDATE ${item(9)}`],
    ['PutItem', { TableName, Item: key('1', 'bo') }, `CREATE ${item(1, 'bo')}`],
    ['PutItem', { TableName, Item: { user: { S: 'ana' } } }, 'ValidationException'],
    ['GetItem', { TableName, Key: { ...key('9'), n: { S: '9' } } }, 'ValidationException'],
    ['GetItem', { TableName, Key: paid }, 'ValidationException'],
    ['UpdateItem', { ...at('9'), ...pay }, `UPDATE ${item(9)}`],
    ['GetItem', at('9'), '', { Item: paid }],
    ['Query', { TableName, ...anas }, '', { Items: [paid, key('10')] }],
    ['Scan', { TableName }, '', { Count: 3 }],
    ['DeleteItem', at('9'), `DELETE ${item(9)}`],
    ['DeleteItem', at('9'), ''],
    ['DeleteItem', at('10'), `DELETE ${item(10)}`],
    ['DeleteItem', { TableName, Key: key('1', 'bo') }, `DELETE ${item(1, 'bo')}`],
    ['DeleteTable', { TableName }, 'DELETE dynamodb:table orders'],
    ['DeleteTable', { TableName: 'other' }, 'ResourceNotFoundException'],
  ],
}
