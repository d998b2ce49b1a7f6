import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { jsonp } from '../../src/service/http/jsonp.ts'
import { oembedXml } from '../../src/views/oembed/xml.ts'
import { runs, trickyText } from '../support/arbitraries.ts'
import { ARTICLE, LANTERN, oembedIn } from '../support/lantern.ts'
import { serviceOn } from '../support/service.ts'

const anyText = fc.oneof(trickyText, fc.string({ unit: 'binary' }), fc.string({ unit: 'binary-ascii' }))

/** XML 1.0 has no way to write these, even escaped. */
const isLost = (character) =>
  (character < ' ' && !'\t\n\r'.includes(character)) || /[\p{Cs}\ufffe\uffff]/u.test(character)
const overTheWire = (text) => Buffer.from(text).toString()

test('any text comes out of oEmbed XML as that text, and no key becomes markup', () => {
  const property = fc.property(anyText, anyText, (title, key) => {
    const { title: read, version, ...others } = oembedIn(overTheWire(oembedXml({ [key]: 'a', title, version: '1.0' })))
    expect(read).toEqual([...title].filter((character) => !isLost(character)).join(''))
    expect(version).toBe('1.0')
    expect([{}, { [key]: 'a' }]).toContainEqual(others)
  })
  fc.assert(property, runs(500))
})

test('any text comes out of JSONP as that text, in one call, with nothing that would end a script', () => {
  const property = fc.property(anyText, (title) => {
    const [script, calls] = [overTheWire(jsonp('show', [{ title }])), []]
    runInNewContext(script, { show: (items) => calls.push(items[0].title) })
    expect(calls).toEqual([title])
    expect(script).not.toMatch(/[<>\u2028\u2029]/)
  })
  fc.assert(property, runs(200))
})

test('no query causes a 5xx, and an accepted callback is a plain name', async () => {
  const { get } = await serviceOn(LANTERN, { rateLimit: 0, logLevel: 'silent', sideRequests: false })
  const paths = '/v1/preview /v1/card /v1/image /oembed /compat/microlink /compat/unfurlist /compat/social-oembed/api'
  const names = `url content callback ttl staleTtl force fields include data data.a.selector data.a.attr data.0 headers
    headers.a userAgent charset overrides overrides.title overrides.image siteNames.a maxwidth maxWidth type meta filter
    iframe.maxWidth dark signature api_key __proto__ data.__proto__.a constructor`
  const name = fc.oneof({ arbitrary: fc.constantFrom(...names.split(/\s+/)), weight: 9 }, trickyText)
  const value = fc.oneof(anyText, fc.json({ maxDepth: 2 }), fc.constantFrom('true', '0', '1', '1h', 'title', 'rich'))
  const property = fc.asyncProperty(
    fc.constantFrom(...paths.split(' ')),
    fc.array(fc.tuple(name, value), { maxLength: 3 }),
    async (path, pairs) => {
      const reply = await get(path, [[path.endsWith('unfurlist') ? 'content' : 'url', ARTICLE], ...pairs])
      const body = await reply.text()
      expect(reply.status, body).toBeLessThan(500)
      if (reply.headers.get('content-type').includes('javascript')) expect(body).toMatch(/^\/\*\*\/[\w$.[\]]+\(\[/)
    },
  )
  await fc.assert(property, runs(200))
})
