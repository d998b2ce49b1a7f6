// Checks that the scanner and parse5 find the same tokens on every page of a corpus.
// It imports the source, so it needs a Node that runs TypeScript, such as 24.
import { isDeepStrictEqual } from 'node:util'
import { referenceTokens, scannedTokens } from '../test/support/tokens.mjs'
import { readLabels, readPage } from './corpus.mjs'

const [folder] = process.argv.slice(2)
const labels = readLabels(folder)
const differing = labels.filter((row) => {
  // An HTML parser normalises newlines and NUL characters before it tokenizes.
  const html = readPage(folder, row).toString().replace(/\r\n?/g, '\n').replaceAll('\0', '\ufffd')
  return !isDeepStrictEqual(scannedTokens(html, 16_384), referenceTokens(html))
})
for (const { file } of differing) console.log(`differs: ${file}`)
console.log(`${labels.length - differing.length} of ${labels.length} pages give the same tokens`)
process.exitCode = differing.length > 0 ? 1 : 0
