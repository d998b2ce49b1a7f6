import MarkdownIt from 'markdown-it'
import { expect, test } from 'vitest'
import { escapeMarkup } from '../../../src/text/escape.ts'
import { previewOf } from '../../support/pages.ts'

const SITE = 'https://www.lantern.example'
const markdownOf = async (html, selector) =>
  (await previewOf(html, { data: { it: { selector, attr: 'markdown' } } })).data.it

test.each([
  ['headings', '<h1>Tides</h1><p>Text<h3>Neap<br>tides</h3>', '# Tides\n\nText\n\n### Neap tides'],
  ['emphasis', '<p><b>Bold</b>, <em>slanted</em>, <del>gone</del>', '**Bold**, *slanted*, ~~gone~~'],
  ['links', '<a href="../moon (full)">Moon</a>', `[Moon](${SITE}/moon%20\\(full\\))`],
  ['mail links', '<a href="mailto:ada@lantern.example">Ada</a>', '[Ada](mailto:ada@lantern.example)'],
  ['no script links', '<a href="javascript:go()">Go</a><a href=/empty></a>', 'Go'],
  ['a link around blocks', '<a href=/a><h2>Ebb</h2><p>Out</p></a>', `## [Ebb](${SITE}/a)\n\n[Out](${SITE}/a)`],
  ['images', '<img src=a.png alt="A [red] buoy">', `![A \\[red\\] buoy](${SITE}/notes/a.png)`],
  ['lazy images', '<img src="data:image/gif;base64,R0" data-src=/b.png>', `![](${SITE}/b.png)`],
  ['lists', '<ol start=3><li>High<ul><li>Spring</ul><li>Low</ol>', '3. High\n   - Spring\n4. Low'],
  ['no empty items', '<ul><li><a href=/f><svg/></a><li><p>One<p>Two</ul>', '- One\n\n  Two'],
  [
    'the content of noscript, if the page has nothing else',
    '<div></div><noscript><h1>Thread</h1></noscript>',
    '# Thread',
  ],
  ['inline code', '<p>Call <code>a_b&lt;T&gt;()</code>', 'Call `a_b<T>()`'],
  [
    'code blocks',
    '<pre><code class=language-js>if (a) {\n  b(`*`)\n}\n</code></pre>',
    '```js\nif (a) {\n  b(`*`)\n}\n```',
  ],
  ['a bare pre', '<pre>```<br>  <b>x</b></pre>', '````\n```\n  x\n````'],
  ['quotes', '<blockquote><p>Time<p>Tide</blockquote>', '> Time\n>\n> Tide'],
  [
    'tables',
    '<table><caption>Heights</caption><tr><th>Day<th>a|b<tr><td><b>Mon</b><td>4<br>m<tr><td>Tue<td></table>',
    'Heights\n\n| Day | a\\|b |\n| --- | --- |\n| **Mon** | 4 m |\n| Tue |  |',
  ],
  [
    'spanning cells',
    '<table><tr><td colspan=2>A<td>B<tr><td rowspan=2>C<td>D<td>E<tr><td>F<td>G</table>',
    '| A |  | B |\n| --- | --- | --- |\n| C | D | E |\n|  | F | G |',
  ],
  ['the content of a layout table', '<table><tr><td><h1>News</h1><td>Side</table>', '# News\n\nSide'],
  [
    'no scripts or styles',
    '<title>T</title><style>p{}</style><p>Kept<script>go()</script><noscript>Enable</noscript><svg><text>x</text></svg>',
    'Kept',
  ],
])('Markdown has %s', async (_, html, markdown) => expect(await markdownOf(html)).toBe(markdown))

test('a selector limits the Markdown to its match, which keeps its own formatting', async () => {
  const html = '<nav>Menu</nav><article><h2>Ebb</h2></article><table><tr><td>A<td>B</table>'
  expect(await markdownOf(html, 'article')).toBe('## Ebb')
  expect(await markdownOf(html, 'tr')).toBe('| A | B |\n| --- | --- |')
})

test.each(['<img src=x onerror=go()>', '&copy; *a* _b_ `c` [d](e) ~~f~~', '~~~ g', '# h', '1) i', '\\<b>'])(
  'the text %j stays literal when the Markdown is rendered',
  async (text) => {
    const shown = new MarkdownIt({ html: true }).render(await markdownOf(`<p>${escapeMarkup(text)}</p>`))
    expect(shown).toBe(`<p>${new MarkdownIt().utils.escapeHtml(text)}</p>\n`)
  },
)
