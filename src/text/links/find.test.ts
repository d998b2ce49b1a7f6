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
  ])('finds all of %s in any surrounding punctuation', (link) => {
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
    [`${A}/a(b ${A}/c)d ${A}/e[1 ${A}/f(`, [`${A}/a(b`, `${A}/c)d`, `${A}/e[1`, `${A}/f`]],
    [`${A}/a(see there) (as ${A}/b)said ${A}/c :)`, [`${A}/a`, `${A}/b`, `${A}/c`]],
    [`${A}/12（已经合并）然后 ${A}/13［注］ ‘${A}/14’ „${A}/15“`, [`${A}/12`, `${A}/13`, `${A}/14`, `${A}/15`]],
    [`${A}/wiki/Neptune’s_staircase`, [`${A}/wiki/Neptune’s_staircase`]],
    ['a.example ftp://a.example mailto:ada@a.example http://nodot http://a-.example xhttp://a.example', []],
  ])('finds where each link ends in: %s', (text, links) => {
    expect(findLinks(text, options)).toEqual(links)
  })

  test.each([
    'www.example.com/a',
    'WWW.EXAMPLE.COM',
    'example.org/a?b=1#c',
    'example.org',
    'example.com:8080/a',
    'tides.example.co.uk',
    'example.com.pl',
    'example.de',
    'example.rs/tides',
    'example.social/@ada',
    'häfen.example/kiel',
    'пример.рф',
  ])('with bare, %s is a link', (link) => {
    for (const text of [link, `See ${link}.`, `(${link})`, `**${link}**`, `请看${link}，然后`, `Times:${link}`]) {
      expect(findLinks(text, { ...options, bare: true }), text).toEqual([link])
      expect(findLinks(text, options)).toEqual([])
    }
  })

  test.each([
    'main.py Node.js README.md run.sh lib.rs:12 photos.zip Safari.app src/example.com/a.go setup.py/setup.cfg',
    'ada@example.com ada.de@example.org mailto:example.com @ada@example.social/a ftp://example.com/a',
    'ASP.NET Node.js/Deno user.id this.app console.info(1) java.net.URL com.example.tides 1.2.3 3.5/5 e.g. i.e.',
    'It was late.So we left.it rained',
  ])('with bare, finds no link in: %s', (text) => expect(findLinks(text, { ...options, bare: true })).toEqual([]))

  test('with bare, keeps the order and counts a link with and without its scheme once', () => {
    const text = 'example.org/1 https://example.com/2?u=example.net example.com/2?u=example.net'
    expect(findLinks(text, { ...options, bare: true })).toEqual([
      'example.org/1',
      'https://example.com/2?u=example.net',
    ])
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

test('leaves out the label of a Slack link', () => {
  expect(findLinks(`<${A}/1|one> <${A}/2|and two> ${A}/?f=a|b`)).toEqual([`${A}/1`, `${A}/2`, `${A}/?f=a|b`])
})

test('throws if the text is not a string', () => {
  expect(() => findLinks(undefined)).toThrow(/must be a string/)
})

test('Markdown with too many elements is refused, while a list of 10,000 links is read', () => {
  const list = Array.from({ length: 10_000 }, (_, index) => `- [A link](https://a.example/${index}) - **new**\n`)
  expect(findLinks(list.join(''), { markdown: true })).toHaveLength(10_000)
  expect(findLinks(`${'*'.repeat(1_000_000)} https://a.example/`, { markdown: true })).toEqual(['https://a.example/'])
  for (const piece of ['*a ', '-\n', '|a\n|-\n', '>>>>\n\n'])
    expect(() => findLinks(piece.repeat(300_000), { markdown: true })).toThrow(/over 200000 elements/)
})

test('with bare, a Markdown target is a link unless it is a path', () => {
  const text = '[a](www.example.com/a) [b](docs/b.md) [c](c.md) `example.org/code`'
  expect(findLinks(text, { markdown: true, bare: true })).toEqual(['www.example.com/a'])
})
