// A command that ends in a moment spends most of its time on compiling.

/** An `import` of one of Node's modules would load all that the module can lead to. */
const { getBuiltinModule } = process

/** Keeps compiled code for the next run, on Node 22 and later. */
export function enableCompileCache(): void {
  const { join } = getBuiltinModule('node:path')
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env
  // Not Node's default, the temporary folder, where another user could leave code.
  const folder = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'))
  const module: { enableCompileCache?(folder: string): void } = getBuiltinModule('node:module') as object
  if (folder) module.enableCompileCache?.(join(folder, 'descry'))
}

/** V8 would optimise each regular expression at a cost that a few pages do not repay. */
export function disableRegExpOptimization(): void {
  // Not --no-regexp-tier-up, which is faster still, but crashes a process that has already run a pattern.
  getBuiltinModule('node:v8').setFlagsFromString('--no-regexp-optimization --no-regexp-peephole-optimization')
}
