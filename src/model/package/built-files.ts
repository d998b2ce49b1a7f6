import { readFileSync } from 'node:fs'

/** The URL is kept in a variable, because a user's bundler would try to resolve `new URL(…, import.meta.url)`. */
const HERE = import.meta.url ?? 'file:///'
const DIST = HERE.endsWith('.ts') ? '../../../dist/' : '../dist/'

/** Returns the URL of a file in dist/. It works whether this module runs from src/ or from dist/. */
export const builtFile = (path: string): URL => new URL(DIST + path, HERE)

export const readBuiltFile = (path: string): string => readFileSync(builtFile(path), 'utf8')
