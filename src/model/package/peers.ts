import { DescryError } from '../errors.ts'

/**
 * For `import(name).catch(…)`, the one form that lets a bundler do without an optional peer. It says how to install
 * the package. `purpose` begins the sentence.
 */
export const missingPeer =
  (name: string, purpose: string) =>
  (cause: NodeJS.ErrnoException): never => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause
    const message = `${purpose} needs the package ${name}. Install it with: npm install ${name}`
    throw new DescryError('missing_dependency', message, { cause })
  }
