// Asks the compiler for the text of each tooltip, as an editor does, using the declarations that are published.
import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { API, SymbolFlags } from 'typescript/sync'
import * as v from 'valibot'
import { expect, onTestFinished, test } from 'vitest'
import { previewerOptions } from '../../src/model/options/cache.ts'
import { ALL_OPTIONS } from '../../src/model/options/index.ts'
import { scratchFolder } from '../support/command.ts'

/** Returns a type checker for a built entry point, and the symbols that the entry point exports. */
function loadEntry(entry) {
  const file = resolve(`dist/types/${entry}.d.ts`)
  const config = join(scratchFolder(), 'tsconfig.json')
  writeFileSync(config, JSON.stringify({ files: [file], compilerOptions: { module: 'nodenext', types: [] } }))
  const api = new API()
  onTestFinished(() => api.close())
  const [{ program, checker }] = api.createSnapshot({ openProjects: [config] }).getProjects()
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
  return { checker, exported }
}

/** Returns the members of a type, or of each alternative of a union. Members of built-in types are left out. */
function membersOf(checker, symbol) {
  if (!(symbol.flags & SymbolFlags.Type)) return []
  const type = checker.getDeclaredTypeOfSymbol(symbol)
  return (type.isUnionType() ? type.getTypes() : [type])
    .flatMap((each) => checker.getPropertiesOfType(each))
    .filter(({ declarations }) => !declarations.some(({ path }) => /\/lib\.[\w.]+\.d\.ts$/.test(path)))
}

test.each(['index', 'web'])('every export of %s, and every member of an exported type, has TSDoc', (entry) => {
  const { checker, exported } = loadEntry(entry)
  const symbols = exported.flatMap((symbol) => [
    [symbol.name, symbol],
    ...membersOf(checker, symbol).map((member) => [`${symbol.name}.${member.name}`, member]),
  ])
  expect(symbols.map(([name]) => name)).toEqual(expect.arrayContaining(['preview', 'Options.ttl', 'Preview.title']))
  const undocumented = symbols.filter(([, symbol]) => !symbol.getDocumentationComment(checker))
  expect(undocumented.map(([name]) => name)).toEqual([])
})

test('the TSDoc of each option states its real default', () => {
  const { checker, exported } = loadEntry('index')
  const options = { ...ALL_OPTIONS, ...previewerOptions }
  const members = membersOf(
    checker,
    exported.find(({ name }) => name === 'PreviewerOptions'),
  )
  expect(members.map(({ name }) => name).sort()).toEqual(Object.keys(options).sort())
  for (const member of members) {
    const actual = v.parse(options[member.name].schema, undefined)
    const stated = member.getJsDocTags(checker).find(({ name }) => name === 'defaultValue')?.text
    // A note may follow the value, as in "8388608 (8 MiB)".
    if (stated || ['number', 'boolean'].includes(typeof actual))
      expect(stated?.split(' ')[0], member.name).toBe(JSON.stringify(actual))
  }
})
