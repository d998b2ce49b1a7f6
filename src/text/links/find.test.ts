import { describe, expect, test } from 'vitest'
import { findLinks } from './find.ts'

const A = 'https://a.example'

describe.each([{ markdown: false }, { markdown: true }])('with %j', (options) => {
  test.each([
    `${A}/wiki/Mercury_(planet)`,
    `${A}/?id={AB-12}`,
    `${A}/?a=b;c`,
    `${A}/?list[]=1&copy=2`,
    `${A}/Mamão`,
    `${A}/wiki/Ebb–flood_cycle`,
    `${A}/wiki/JR東日本`,
    `${A}/_a_/b_`,
    `${A}/web/2020/https://b.example/`,
    'HTTPS://A.example/Path',
    'http://ada:secret@a.example/',
    'http://tide_tables.a.example',
    'http://localhost:3000/a',
    'http://[::1]:3000/a',
    'http://潮汐.example',
    'http://www.sea🌊.example/🐟🐟',
  ])('%s stays whole, whatever stands around it', (link) => {
    for (const text of [
      link,
      `See ${link}.`,
      `(${link})`,
      `"${link}", she said`,
      `<${link}>`,
      `${link}?!`,
      `「${link}」。`,
      `${link}，然后`,
      `${link}، نعم`,
      `${link}।`,
      `\u2066${link}\u2069`,
    ]) {
      expect(findLinks(text, options), text).toEqual([link])
    }
  })

  test.each([
    [`${A}/2 ${A}/1 ${A}/2 https://A.example/1`, [`${A}/2`, `${A}/1`]],
    [`${A}/1,${A}/2`, [`${A}/1`, `${A}/2`]],
    [`请看${A}/x这个`, [`${A}/x`]],
    [`${A}です`, [A]],
    [`*${A}/a* _${A}/b_ **${A}/c**`, [`${A}/a`, `${A}/b`, `${A}/c`]],
    [`${A}👍 ${A}/1❤️ ${A}/2!🎉🎉`, [A, `${A}/1`, `${A}/2`]],
    [`[url]${A}/1[/url]`, [`${A}/1`]],
    [`${A}/a(b`, [`${A}/a`]],
    ['a.example ftp://a.example mailto:ada@a.example http://nodot http://a-.example xhttp://a.example', []],
  ])('%s', (text, links) => {
    expect(findLinks(text, options)).toEqual(links)
  })
})

test('Markdown gives link targets in order, and skips code', () => {
  const text = [
    `[${A}/label](${A}/1 "title") then \`${A}/span\` and ![alt](${A}/2_(a).png), [ref][r], [mail](mailto:a@a.example)`,
    `\`\`\`\n${A}/fenced\n\`\`\``,
    `    ${A}/indented`,
    `- ${A}/4`,
    `[r]: ${A}/3`,
  ].join('\n\n')
  expect(findLinks(text, { markdown: true })).toEqual([`${A}/1`, `${A}/2_(a).png`, `${A}/3`, `${A}/4`])
  expect(findLinks(text)).toContain(`${A}/fenced`)
})

test('the label of a link as Slack writes it is left out', () => {
  expect(findLinks(`<${A}/1|one> <${A}/2|and two> ${A}/?f=a|b`)).toEqual([`${A}/1`, `${A}/2`, `${A}/?f=a|b`])
})

test('anything but text is refused', () => {
  expect(() => findLinks(undefined)).toThrow(/must be a string/)
})

test('Markdown with too many elements is refused, while a list of 10,000 links is read', () => {
  const list = Array.from({ length: 10_000 }, (_, index) => `- [A link](https://a.example/${index}) - **new**\n`)
  expect(findLinks(list.join(''), { markdown: true })).toHaveLength(10_000)
  expect(findLinks(`${'*'.repeat(1_000_000)} https://a.example/`, { markdown: true })).toEqual(['https://a.example/'])
  for (const piece of ['*a ', '-\n', '|a\n|-\n', '>>>>\n\n'])
    expect(() => findLinks(piece.repeat(300_000), { markdown: true })).toThrow(/over 200000 elements/)
})
