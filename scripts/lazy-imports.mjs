import { dirname, relative, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseAst } from 'rolldown/parseAst'

const SOURCE = fileURLToPath(new URL('../src/', import.meta.url))
const HELPER = resolve(SOURCE, 'model/package/lazy-import.ts')
/** A command imports its code once at its start, and a thread that fails is replaced by a new one. */
const UNGUARDED = /^cli[\\/]|^\.\.|-thread\.ts$/

const isLiteralImport = (node) => node?.type === 'ImportExpression' && node.source.type === 'Literal'

/** Yields each `import('…')`. A `.catch(…)` stays with it, because bundlers tolerate a missing package only in that form. */
function* findImports(node) {
  if (typeof node !== 'object' || node === null) return
  const call = node.callee?.property?.name === 'catch' ? node.callee.object : node
  if (isLiteralImport(call)) yield { start: node.start, end: node.end, specifier: call.source.value }
  else for (const child of Object.values(node)) yield* findImports(child)
}

/** A plugin that passes every `import()` through `lazyImport`, so that running out of file descriptors is not permanent. */
export const guardedImports = {
  name: 'guarded imports',
  transform(source, path) {
    if (!path.endsWith('.ts') || UNGUARDED.test(relative(SOURCE, path)) || !source.includes('import(')) return null
    const found = [...findImports(parseAst(source, { lang: 'ts' }))].sort((a, b) => b.start - a.start)
    let code = source
    for (const { start, end, specifier } of found) {
      const name = specifier.startsWith('.') ? relative(SOURCE, resolve(dirname(path), specifier)) : specifier
      code = `${code.slice(0, start)}lazyImport(${JSON.stringify(name)}, () => ${code.slice(start, end)})${code.slice(end)}`
    }
    return found.length > 0 ? `import { lazyImport } from ${JSON.stringify(HELPER)}\n${code}` : null
  },
}
