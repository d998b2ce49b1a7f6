// A short-lived command spends most of its time compiling code. These functions reduce that time.

/**
 * Importing a built-in module evaluates all of its lazy exports, which loads their dependencies too. `getBuiltinModule`
 * leaves them lazy.
 */
const { getBuiltinModule } = process

/** Caches V8's compiled code on disk for the next run. It does nothing before Node 22. */
export function enableCompileCache(): void {
  const { join } = getBuiltinModule('node:path')
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env
  // Avoid Node's default location, the temporary folder, because another user could plant code there.
  const folder = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'))
  const module: { enableCompileCache?(folder: string): void } = getBuiltinModule('node:module') as object
  if (folder) module.enableCompileCache?.(join(folder, 'descry'))
}

/** Turns off V8's optimisation of regular expressions, which costs more time than it saves on a few pages. */
export function disableRegExpOptimization(): void {
  // `--no-regexp-tier-up` is even faster, but it crashes a process that has already run a regular expression.
  getBuiltinModule('node:v8').setFlagsFromString('--no-regexp-optimization --no-regexp-peephole-optimization')
}
