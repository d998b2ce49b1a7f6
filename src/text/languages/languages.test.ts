import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { LANGUAGES, languageOf } from './index.ts'
import { anyPhrase, phraseSource } from './phrases.ts'

const NOT_A_LANGUAGE_FILE = /^(?:index|language|phrases)\.ts$|\.test\.ts$/
const NON_PHRASE_KEYS = ['tags', 'aliases', 'legacyEncodings', 'months', 'classNames']
const files = readdirSync(new URL('.', import.meta.url)).filter((name) => !NOT_A_LANGUAGE_FILE.test(name))

test.each(files)('%s is listed, has twelve months or none, and has only valid phrases', async (name) => {
  const [language] = Object.values(await import(`./${name.slice(0, -3)}.ts`))
  expect(LANGUAGES, 'add it to index.ts').toContain(language)
  for (const tag of language.tags) expect(languageOf(tag)).toBe(language)
  expect(language.months?.length ?? 12).toBe(12)
  const phrases = Object.entries(language).flatMap(([list, each]) => (NON_PHRASE_KEYS.includes(list) ? [] : each))
  // A phrase that matches the empty string would match every text.
  for (const phrase of phrases) expect(new RegExp(phraseSource(phrase), 'u').test(''), phrase).toBe(false)
})

test.each([
  ['log( |-)in', ['login', 'log in', 'log-in'], ['log_in']],
  ['page [gone|not found]', ['page gone', 'page not found'], ['page ']],
  ['*leiter(in)', ['leiter', 'büroleiterin'], ['zwei leiter']],
  ['wait…', ['wait', 'wait a bit'], ['await']],
  ["you're {word} {number}{dots}", ["you're no. 1", 'you’re no. 12...'], ["you're not no. 1"]],
  ['In {Name}', ['In Bergen', 'In Århus'], ['In time']],
  ['e.V.+ \\(s\\)?', ['e.V.+ (s)?'], ['eaVa (s)']],
])('the phrase %s matches only its own forms', (phrase, matches, others) => {
  const whole = new RegExp(`^(?:${phraseSource(phrase)})$`)
  expect([...matches, ...others].filter((text) => whole.test(text))).toEqual(matches)
})

test('anyPhrase combines the lists of all languages', () => {
  const prefix = new RegExp(`^${anyPhrase('bylinePrefixes')}$`)
  expect(['by', 'von', 'przez', 'at', ''].filter((word) => prefix.test(word))).toEqual(['by', 'von', 'przez'])
})

test.each([
  ['pt_BR', 'pt'],
  ['zh-Hant-TW', 'zh-tw'],
  ['zh-CN', 'zh'],
  ['no', 'nb'],
  ['fil', undefined],
  ['', undefined],
])('the tag "%s" selects the language %s', (tag, first) => expect(languageOf(tag)?.tags[0]).toBe(first))
