import { DescryError } from '../errors.ts'

/**
 * Returns a handler for `import(name).catch(…)` that says how to install a missing optional peer dependency. That is
 * the only form of import in which a bundler tolerates a missing package. `purpose` is the subject of the message.
 */
export const missingPeer =
  (name: string, purpose: string) =>
  (cause: NodeJS.ErrnoException): never => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause
    const message = `${purpose} needs the package ${name}. Install it with: npm install ${name}`
    throw new DescryError('missing_dependency', message, { cause })
  }
