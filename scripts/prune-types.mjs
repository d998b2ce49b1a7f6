import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'

const RELATIVE_IMPORT = /(?:from |import\(?\s*)['"](\.[^'"]+)\.[jt]s['"]/g

/**
 * Deletes the declarations that no entry point refers to. The compiler writes one for every source file, and those
 * hundreds of small files would take megabytes of disk blocks in each install.
 */
export function pruneTypes(folder) {
  const kept = new Set(readdirSync(folder).flatMap((name) => (name.endsWith('.d.ts') ? join(folder, name) : [])))
  for (const path of kept)
    for (const [, specifier] of readFileSync(path, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const target = `${resolve(dirname(path), specifier)}.d.ts`
      if (existsSync(target)) kept.add(target)
    }
  // In reverse order, a folder comes after its contents.
  for (const name of readdirSync(folder, { recursive: true }).sort().reverse()) {
    const path = join(folder, name)
    if (statSync(path).isFile()) {
      if (!kept.has(path)) rmSync(path)
    } else if (readdirSync(path).length === 0) rmdirSync(path)
  }
}
