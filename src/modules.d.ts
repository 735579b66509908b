/** The build inlines a YAML file as its text. */
declare module '*.yaml' {
  const text: string
  export default text
}

/** The console's browser code, which the build bundles from src/console. */
declare module 'virtual:console' {
  export const script: string
  export const style: string
}
