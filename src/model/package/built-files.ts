import { readFileSync } from 'node:fs'

/** In a variable, or a user's bundler would try to follow the address. */
const HERE = import.meta.url ?? 'file:///'
const DIST = HERE.endsWith('.ts') ? '../../../dist/' : '../dist/'

/** A file that the build made. The same from src/ and from dist/. */
export const builtFile = (path: string): URL => new URL(DIST + path, HERE)

export const readBuiltFile = (path: string): string => readFileSync(builtFile(path), 'utf8')
