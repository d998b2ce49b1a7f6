import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/command.ts'
import { descryInProcess } from '../support/command-in-process.ts'

const PAGE =
  '<title>Shop</title><h1>Café <i>lamp</i></h1><a href="mailto:a@b.example" rel=me>Write</a><p title=Prix€>4,50'
const RULES = '{\n  "prix€": { "selector": "[title=Prix€]", "type": "number" }\n}\n'

const run = (...flags) => descryInProcess(['-', '--url', 'https://lantern.example/', ...flags], { input: PAGE })
const dataOf = async (...flags) => JSON.parse((await run(...flags)).stdout).data

function fileWith(content) {
  const path = join(scratchFolder(), 'my rules.json')
  writeFileSync(path, content)
  return path
}

test('--rule takes name=selector@attr, and a repeated name is a fallback', async () => {
  const rules = [
    'name=h1@text',
    'inner=h1',
    'mail=a[href$="@b.example"]',
    'rel=h2, a:first@rel',
    'all=@text',
    'one=h2',
    'one=i',
  ]
  expect(await dataOf(...rules.flatMap((rule) => ['--rule', rule]))).toEqual({
    name: 'Café lamp',
    inner: 'Café <i>lamp</i>',
    mail: 'Write',
    rel: 'me',
    all: 'Café lamp Write 4,50',
    one: 'lamp',
  })
})

test('--markdown, --rules, --data and --rule can be combined', async () => {
  expect(
    await dataOf('--markdown', '--rules', fileWith(RULES), '--data', '{"a":{"selector":"a"}}', '--rule', 'i=i'),
  ).toEqual({
    markdown: '# Café *lamp*\n\n[Write](mailto:a@b.example)\n\n4,50',
    'prix€': 4.5,
    a: 'Write',
    i: 'lamp',
  })
})

test.each([
  ['a BOM and CRLF', `\ufeff${RULES.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${RULES}`, 'utf16le')],
])('a file of rules may have %s', async (_, content) => {
  expect(await dataOf('--rules', fileWith(content))).toEqual({ 'prix€': 4.5 })
})

test.each([
  [() => ['--rule', 'a[rel=me]'], /--rule takes name=selector@attr/],
  [() => ['--rule', 'name=h1['], /"name" has a bad selector/],
  [() => ['--rules', 'absent.json'], /absent.json: there is no such file/],
  [() => ['--rules', fileWith('{"a": ')], /my rules.json is not JSON/],
  [() => ['--rules', fileWith('[]')], /my rules.json is not valid: it must be an object/],
  [() => ['--rules', fileWith('{"a":{"type":"x"}}')], /my rules.json is not valid: the rule "a" has the unknown type/],
])('a mistake is reported in one line: %#', async (flags, message) => {
  const { stdout, stderr, status } = await run(...flags())
  expect(stdout).toBe('')
  expect(status).toBe(2)
  expect(stderr.trim().split('\n')).toHaveLength(1)
  expect(stderr).toMatch(message)
})

test('a file of rules in a legacy code page is read, with a warning', async () => {
  const { stdout, stderr } = await run('--rules', fileWith(Buffer.from('{ "prénom": { "selector": "i" } }', 'latin1')))
  expect(JSON.parse(stdout).data).toEqual({ prénom: 'lamp' })
  expect(stderr).toContain('Save it as UTF-8')
})
