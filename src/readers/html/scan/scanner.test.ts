import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runs } from '../../../../test/support/arbitraries.ts'
import { referenceTokens, scannedTokens } from '../../../../test/support/tokens.mjs'

const PIECES = [
  ...'< > </ /> / = " \' - -- ! ? & é 語 a B x1 <!-- --> --!> <!--> <!DOCTYPE <![CDATA[ ]]> <?'.split(' '),
  ...'<a <p> </p> <DIV </a href= CLASS=" id=\' name &amp; &lt &#x41; &copy=1'.split(' '),
  ...'<script> </script> <SCRIPT </script <style> </style> <title> </TITLE> </titles> <textarea> </textarea>'.split(
    ' ',
  ),
  ...[' ', ' ', '\n', '\t', '\f'],
]
const markup = fc.array(fc.constantFrom(...PIECES), { maxLength: 60 }).map((pieces) => pieces.join(''))

test('finds the tags, attributes and text that parse5 finds', () => {
  fc.assert(
    fc.property(markup, (start) => {
      const html = `${start}<hr>`
      expect(scannedTokens(html)).toEqual(referenceTokens(html))
    }),
    runs(3000),
  )
})

test('finds the same tokens however the input is chunked', () => {
  fc.assert(
    fc.property(markup, fc.integer({ min: 1, max: 12 }), (html, size) => {
      expect(scannedTokens(html, size)).toEqual(scannedTokens(html))
    }),
    runs(3000),
  )
})

test.each([
  '<script><!--<script></script>--></script><b>',
  '<script><!--</script><b>',
  '<script><!--><script></script><b>',
  `<a href="${'x'.repeat(100_000)}"><b>`,
  `<!--${'>'.repeat(100_000)}--><b>`,
])('agrees with parse5 on hard case %#', (html) => {
  expect(scannedTokens(html, 1000)).toEqual(referenceTokens(html))
})
