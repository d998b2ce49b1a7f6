import { isLocalFault, localFaultError } from '../local-faults.ts'

// Node remembers a failed `import()` for the life of the process, for every module of the graph that it was loading.
// A retry cannot help, so an import must not start while it is likely to fail. The build for Node passes every
// `import()` through `lazyImport` (see scripts/lazy-imports.mjs).

/** Node opens all the imports of a module at once, and the widest graph that Descry loads has about 40 open. */
const NEEDED_DESCRIPTORS = 64
/** A process with a very low limit could never have that many free, so this share of its limit is enough. */
const NEEDED_SHARE = 0.25
/** Windows has no such file, and no low limit on descriptors either. */
const NULL_DEVICE = '/dev/null'

const imports = new Map<string, Promise<unknown>>()
const breakage = new AbortController()

/** This aborts if an import has failed because of a local fault after all. Only a restart repairs that. */
export const importsBroken: AbortSignal = breakage.signal

function descriptorLimit(): number {
  try {
    const limits = process.getBuiltinModule('node:fs').readFileSync('/proc/self/limits', 'latin1')
    return Number(/open files +(\d+)/.exec(limits)?.[1] ?? Number.POSITIVE_INFINITY)
  } catch {
    return Number.POSITIVE_INFINITY
  }
}

/** Returns the system's error if this process is nearly out of file descriptors. */
export function findDescriptorShortage(): unknown {
  const fs = globalThis.process?.getBuiltinModule?.('node:fs')
  if (!fs) return undefined
  const opened: number[] = []
  let failure: unknown
  try {
    while (opened.length < NEEDED_DESCRIPTORS) opened.push(fs.openSync(NULL_DEVICE, 'r'))
  } catch (error) {
    failure = error
  }
  for (const descriptor of opened) fs.closeSync(descriptor)
  return isLocalFault(failure) && opened.length < descriptorLimit() * NEEDED_SHARE ? failure : undefined
}

/** Runs code that may import modules, or rejects without running it if there are too few file descriptors for that. */
export async function guardImports<T>(load: () => Promise<T>): Promise<T> {
  const shortage = findDescriptorShortage()
  if (shortage) throw localFaultError(shortage)
  try {
    return await load()
  } catch (error) {
    // Node reports a package.json that it could not open as a missing package, so the error alone is not enough.
    const cause = isLocalFault(error) ? error : findDescriptorShortage()
    if (!cause) throw error
    breakage.abort(error)
    throw localFaultError(cause)
  }
}

/** Imports a module once. If that is refused or fails, the next call tries again. */
export function lazyImport<T>(name: string, load: () => Promise<T>): Promise<T> {
  let loading = imports.get(name) as Promise<T> | undefined
  if (!loading) {
    loading = guardImports(load)
    imports.set(name, loading)
    loading.catch(() => imports.delete(name))
  }
  return loading
}
