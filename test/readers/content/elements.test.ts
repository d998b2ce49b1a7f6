// The markup in these cases imitates what each named publishing tool emits.
import { describe, expect, test } from 'vitest'
import { addedBy, articleWith, contentOf } from '../../support/articles.ts'

const writes = (cases) =>
  test.each(cases)('%s', async (_, html, markdown, around) => expect(await addedBy(html, around)).toBe(markdown))
const cases = (list) => list.map(([name, html, markdown, around = {}]) => [name, html, markdown, around])
const fenced = (language, code) => `\`\`\`${language}\n${code}\n\`\`\``

describe('meaning', () => {
  writes(
    cases([
      [
        'exponents and indexes',
        '<p>It holds 10<sup>11</sup> t of CO<sub>2</sub>, or 10<sup>−3</sup> of it.</p>',
        'It holds 10¹¹ t of CO₂, or 10⁻³ of it.',
      ],
      [
        'exponents that Unicode lacks',
        '<p>It grows as e<sup>kt</sup> up to V<sub>cc</sub> on the 4<sup>th</sup>.</p>',
        'It grows as e^(kt) up to V\\_(cc) on the 4th.',
      ],
      [
        'KaTeX',
        '<p>So <span class="katex"><span class="katex-mathml"><math><semantics><mi>x</mi><annotation encoding="application/x-tex">x^2</annotation></semantics></math></span><span class="katex-html" aria-hidden="true">x2</span></span> rises.</p>',
        'So $x^2$ rises.',
      ],
      [
        'MathJax 2',
        '<p>So <span class="MathJax_Preview">x2</span><span class="MathJax"><nobr>x2</nobr></span><script type="math/tex">x^2</script> rises.</p>',
        'So $x^2$ rises.',
      ],
      [
        'MathJax 3',
        '<mjx-container display="true"><svg></svg><mjx-assistive-mml><math><mover><mi>v</mi><mo>→</mo></mover></math></mjx-assistive-mml></mjx-container>',
        '$$\\vec{v}$$',
      ],
      [
        'MediaWiki’s formula',
        '<p>So <span class="mwe-math-element"><span class="mwe-math-mathml-inline" style="display: none;"><math alttext="{\\displaystyle a+b}"></math></span><img class="mwe-math-fallback-image-inline" src="/m.svg" alt="a+b"></span> rises.</p>',
        'So $a+b$ rises.',
      ],
      [
        'a formula in an image’s URL',
        '<p>So <img src="https://latex.codecogs.com/svg.image?a%5E2" height="18"> rises.</p>',
        'So $a^2$ rises.',
      ],
      [
        'TeX that a script has yet to draw',
        '<p>So \\(a_1 * b\\) rises by \\(\\frac{1}{2}\\) a foot.</p>',
        'So $a_1  *  b$ rises by $\\frac{1}{2}$ a foot.',
      ],
      [
        'a list directly in a list',
        '<ul><li>Ebb</li><ul><li>Slack</li></ul><li>Flood</li></ul>',
        '- Ebb\n  - Slack\n- Flood',
      ],
      [
        'a task list',
        '<ul class="contains-task-list"><li><input type="checkbox" checked disabled> Read the gauge</li><li><input type="checkbox" disabled> Trim the lamp</li></ul>',
        '- [x] Read the gauge\n- [ ] Trim the lamp',
      ],
      [
        'an accordion',
        '<div><button aria-expanded="false" aria-controls="a">Is it free?</button><div id="a" hidden><p>Yes, though copies cost a little.</p></div></div>',
        '**Is it free?**\n\nYes, though copies cost a little.',
      ],
      [
        'details',
        '<details><summary>Opening hours</summary><p>From nine until noon.</p></details>',
        '**Opening hours**\n\nFrom nine until noon.',
      ],
      [
        'an admonition',
        '<div class="alert alert-warning"><p class="admonition-title">Warning</p><p>The steps are slippery at low water.</p></div>',
        'Warning\n\nThe steps are slippery at low water.',
      ],
      [
        'a section whose id is its title',
        '<section id="related-work"><h2>Related work<a class="headerlink" href="#related-work">¶</a></h2><p>Another harbour kept such books, but only in summer.</p></section>',
        '## Related work\n\nAnother harbour kept such books, but only in summer.',
      ],
    ]),
  )

  test('an exponent stays distinct in the plain text', async () => {
    expect((await contentOf(articleWith('<p>It holds 10<sup>11</sup> tonnes.</p>'))).text).toContain('10¹¹ tonnes')
  })
})

describe('code', () => {
  const CODE = 'if high:\n    ring()'
  writes(
    cases([
      [
        'Rouge',
        `<div class="language-python highlighter-rouge"><div class="highlight"><pre class="highlight"><code><table class="rouge-table"><tbody><tr><td class="rouge-gutter gl"><pre class="lineno">1\n2\n</pre></td><td class="rouge-code"><pre>${CODE}\n</pre></td></tr></tbody></table></code></pre></div></div>`,
        fenced('python', CODE),
      ],
      [
        'Chroma',
        `<div class="highlight"><div class="chroma"><table class="lntable"><tr><td class="lntd"><pre class="chroma"><code><span class="lnt">1\n</span><span class="lnt">2\n</span></code></pre></td><td class="lntd"><pre class="chroma"><code class="language-python">${CODE}</code></pre></td></tr></table></div></div>`,
        fenced('python', CODE),
      ],
      [
        'Hexo',
        '<figure class="highlight python"><table><tr><td class="gutter"><pre><span class="line">1</span><br><span class="line">2</span><br></pre></td><td class="code"><pre><span class="line">if high:</span><br><span class="line">    ring()</span><br></pre></td></tr></table></figure>',
        fenced('python', CODE),
      ],
      [
        'a gist',
        '<table class="highlight" data-tagsearch-lang="Python"><tr><td class="blob-num" data-line-number="1"></td><td class="blob-code">if high:</td></tr>\n<tr><td class="blob-num"></td><td class="blob-code">    <span>ring</span>()</td></tr></table>',
        fenced('python', CODE),
      ],
      [
        'Docusaurus',
        '<div class="language-python codeBlockContainer_a"><div><pre><code><span class="token-line"><span>if high:</span><br></span><span class="token-line"><span>    </span><span>ring()</span><br></span></code></pre><div><button>Copy</button></div></div></div>',
        fenced('python', CODE),
      ],
      [
        'VitePress',
        `<div class="language-py"><button class="copy"></button><span class="lang">py</span><pre class="shiki"><code>${CODE}</code></pre><div class="line-numbers-wrapper" aria-hidden="true"><span>1</span><br><span>2</span></div></div>`,
        fenced('py', CODE),
      ],
      [
        'Expressive Code',
        '<pre data-language="python"><code><div class="ec-line"><div class="code">if high:</div></div><div class="ec-line"><div class="code">\n</div></div><div class="ec-line"><div class="code"><span class="indent">    </span>ring()</div></div></code></pre>',
        fenced('python', 'if high:\n\n    ring()'),
      ],
      [
        'CodeMirror',
        '<div class="CodeMirror"><div class="CodeMirror-code"><div><div class="CodeMirror-linenumber">1</div><pre class="CodeMirror-line">if high:</pre></div><div><div class="CodeMirror-linenumber">2</div><pre class="CodeMirror-line">    ring()</pre></div></div></div>',
        fenced('', CODE),
      ],
      [
        'lines pasted from an editor',
        '<div style="font-family: Consolas, monospace; white-space: pre;"><div><span>if</span> high:</div><div>    <span>ring</span>()</div></div>',
        fenced('', CODE),
      ],
      [
        'a header with a label and a button',
        `<div><div><span>Python</span><button>Copy code</button></div><div><pre><code>${CODE}</code></pre></div></div>`,
        fenced('python', CODE),
      ],
      [
        'a header above a table of line numbers',
        `<div><div><span>python</span><button>Copy</button></div><table><tr><td class="linenos"><pre>1\n2</pre><td><pre>${CODE}</pre></table></div>`,
        fenced('python', CODE),
      ],
      [
        'line numbers without a class',
        '<pre><code><div><span>1</span><span>if high:</span></div><div><span>2</span><span>    ring()</span></div></code></pre>',
        fenced('', CODE),
      ],
      [
        'numbers that are the code',
        '<pre><code><span class="line"><span>1</span></span>\n<span class="line"><span>2</span></span></code></pre>',
        fenced('', '1\n2'),
      ],
      [
        'a comment that a highlighter has marked',
        '<pre><code><span class="comment hidden-x"># share this</span>\nring()</code></pre>',
        fenced('', '# share this\nring()'),
      ],
    ]),
  )
})

describe('tables', () => {
  const TABLE = '| Year | Height |\n| --- | --- |\n| 1931 | 4.2 |'
  writes(
    cases([
      ['unclosed elements in cells', '<table><tr><th><font>Year<th>Height<tr><td><span>1931<td>4.2</table>', TABLE],
      [
        'a form around the rows',
        '<table><form><tr><th>Year</th><th>Height</th></tr><tr><td>1931</td><td>4.2</td></tr></form></table>',
        TABLE,
      ],
      [
        'a header without a row, and stray text',
        '<table>In metres.<thead><th>Year</th><th>Height</th></thead><tr><td>1931</td><td>4.2</td></tr></table>',
        `In metres.\n\n${TABLE}`,
      ],
      [
        'sort buttons, in a wrapper with a misleading name',
        '<div class="table-share"><table><tr><th><button>Year</button></th><th><button>Height</button></th></tr><tr><td>1931</td><td>4.2</td></tr></table></div>',
        TABLE,
      ],
      [
        'ARIA roles',
        '<div role="table"><div role="row"><div role="columnheader">Year</div><div role="columnheader">Height</div></div><div role="row"><div role="cell">1931</div><div role="cell">4.2</div></div></div>',
        TABLE,
      ],
      [
        'a label in each row',
        '<table><tr><th>Built</th><td>1931</td></tr><tr><th>Height</th><td>4.2</td></tr></table>',
        '|  |  |\n| --- | --- |\n| Built | 1931 |\n| Height | 4.2 |',
      ],
    ]),
  )
})

describe('images', () => {
  const QUAY = '![Quay](https://l.example/quay.jpg)'
  writes(
    cases([
      [
        'a name that starts like a placeholder’s',
        '<p><img src="/loading-the-nets.png" alt="Nets"></p>',
        '![Nets](https://l.example/loading-the-nets.png)',
      ],
      ['an unknown lazy loader', '<div><img src="/blank.gif" data-echo="/quay.jpg" alt="Quay"></div>', QUAY],
      [
        'Next.js',
        '<span><img alt="" aria-hidden="true" src="data:image/svg+xml,a"><img alt="Quay" src="data:image/gif;base64,R0"><noscript><img alt="Quay" src="/quay.jpg"></noscript></span>',
        QUAY,
      ],
      [
        'Gatsby',
        '<div><img aria-hidden="true" src="data:image/png;base64,a"><picture><source srcset="/s.jpg 200w, /quay.jpg 800w"><img alt="Quay"></picture></div>',
        QUAY,
      ],
      [
        'a zoom button',
        '<figure class="wp-lightbox-container"><button aria-label="Zoom"><img src="/quay.jpg" alt="Quay"></button><figcaption>At dawn.</figcaption></figure>',
        `${QUAY}\n\n*At dawn.*`,
      ],
      [
        'WordPress’s classic caption',
        '<div class="wp-caption"><img src="/quay.jpg" alt="Quay"><p class="wp-caption-text">At dawn.</p></div>',
        `${QUAY}\n\n*At dawn.*`,
      ],
      [
        'an emoji',
        '<p>The tide is in <img class="emoji" width="20" src="/w.png" alt="🌊"> at last.</p>',
        'The tide is in 🌊 at last.',
      ],
      [
        'the lead image, but not the author’s',
        '',
        QUAY,
        {
          above:
            '<div class="author"><img src="/ada.jpg"><a href="/ada">Ada Moss</a></div><div class="hero"><img src="/quay.jpg" alt="Quay"></div><a href="/share">Share</a>',
        },
      ],
    ]),
  )
})

describe('players and quoted posts', () => {
  const WATCH = 'https://www.youtube.com/watch?v=aqz-KE-bpKQ'
  writes(
    cases([
      [
        'YouTube, with a start',
        '<iframe title="The bore" src="//www.youtube-nocookie.com/embed/aqz-KE-bpKQ?start=30"></iframe>',
        `[The bore](${WATCH}&t=30)`,
      ],
      [
        'a frame behind a consent tool',
        '<figure class="wp-block-embed"><div><iframe src="about:blank" data-cookieblock-src="https://player.vimeo.com/video/1084537"></iframe></div><figcaption>The bore.</figcaption></figure>',
        '[Vimeo video](https://vimeo.com/1084537)\n\n*The bore.*',
      ],
      [
        'a facade and its fallback',
        '<lite-youtube videoid="aqz-KE-bpKQ"><button>Play</button></lite-youtube><noscript><iframe src="https://www.youtube.com/embed/aqz-KE-bpKQ"></iframe></noscript>',
        `[YouTube video](${WATCH})`,
      ],
      [
        'Embedly',
        `<iframe src="https://cdn.embedly.com/widgets/media.html?url=${encodeURIComponent(WATCH)}"></iframe>`,
        `[YouTube video](${WATCH})`,
      ],
      [
        'a video with a poster',
        '<video poster="/p.jpg"><source src="/bore.mp4">Your browser is too old.</video>',
        '[![Video](https://l.example/p.jpg)](https://l.example/bore.mp4)',
      ],
      ['a sound', '<audio controls src="/bell.mp3"></audio>', '[Audio](https://l.example/bell.mp3)'],
      [
        'no advertisement and no script',
        '<iframe src="https://ad.doubleclick.net/a"></iframe><iframe src="javascript:a()"></iframe>',
        '',
      ],
      [
        'X',
        '<div class="social-embed"><blockquote class="twitter-tweet"><p>High water!</p>— Ada (@ada) <a href="https://twitter.com/ada/status/1">May 1, 2026</a></blockquote></div>',
        '> High water!\n>\n> — Ada (@ada) [May 1, 2026](https://twitter.com/ada/status/1)',
      ],
      [
        'a post that has only its address',
        '<blockquote class="twitter-tweet"><a href="https://twitter.com/ada/status/1"></a></blockquote>',
        '> — [twitter.com](https://twitter.com/ada/status/1)',
      ],
      [
        'Substack’s copy of a post',
        `<div class="tweet" data-attrs='{"url":"https://x.com/ada/status/1","full_text":"High water!","username":"ada","name":"Ada"}'><a href="https://x.com/ada/status/1"><div>High water!</div><div>12 Likes</div></a></div>`,
        '> High water!\n>\n> — [Ada (@ada)](https://x.com/ada/status/1)',
      ],
    ]),
  )
})

describe('footnotes', () => {
  const cited = (marker) => `<p>He was never late.${marker}</p>`
  const NOTE = 'He was never late.[^1]\n\n[^1]: Once he was.'
  writes(
    cases([
      [
        'Pandoc',
        cited('<a href="#fn1" class="footnote-ref"><sup>1</sup></a>'),
        NOTE,
        {
          below:
            '<section class="footnotes"><hr><ol><li id="fn1"><p>Once he was.<a href="#fnref1" class="footnote-back">↩︎</a></p></li></ol></section>',
        },
      ],
      [
        'Substack',
        cited('<a class="footnote-anchor" id="footnote-anchor-1" href="https://l.example/a#footnote-1">1</a>'),
        NOTE,
        {
          below:
            '<div class="footnote"><a id="footnote-1" href="#footnote-anchor-1" class="footnote-number">1</a><div class="footnote-content"><p>Once he was.</p></div></div>',
        },
      ],
      [
        'Word',
        cited('<a href="#_ftn1" name="_ftnref1"><span>[1]</span></a>'),
        NOTE,
        { below: '<div id="ftn1"><p><a href="#_ftnref1" name="_ftn1"><span>[1]</span></a> Once he was.</p></div>' },
      ],
      [
        'MediaWiki',
        cited('<sup class="reference"><a href="#cite_note-1"><span>[</span>1<span>]</span></a></sup>'),
        NOTE,
        {
          below:
            '<div class="mw-heading"><h2>References</h2></div><div class="reflist"><ol><li id="cite_note-1"><span class="mw-cite-backlink"><a href="#r">^</a></span> <span>Once he was.</span></li></ol></div>',
        },
      ],
      [
        'Sphinx',
        cited('<a class="footnote-reference" href="#f1">1</a>'),
        NOTE,
        {
          below:
            '<dl class="footnote"><dt class="label" id="f1"><a href="#id1">1</a></dt><dd><p>Once he was.</p></dd></dl>',
        },
      ],
      [
        'Tufte CSS',
        cited(
          '<label for="n" class="margin-toggle sidenote-number"></label><input type="checkbox" id="n"><span class="sidenote">Once he was.</span>',
        ),
        NOTE,
      ],
      [
        'a pop-up',
        cited(
          '<sup class="modern-footnotes-footnote"><a href="javascript:void(0)">1</a></sup><span class="modern-footnotes-footnote__note" role="tooltip" style="display:none">Once he was.</span>',
        ),
        NOTE,
      ],
      ['numbers without links', cited('<sup>1</sup>'), NOTE, { below: '<h2>Notes</h2><ol><li>Once he was.</li></ol>' }],
      [
        'a note with several blocks',
        cited('<sup><a href="#n">1</a></sup>'),
        `${NOTE}\n\n    \`\`\`\n    <late>\n    \`\`\``,
        { below: '<ol><li id="n"><p>Once he was.</p><pre>&lt;late></pre></li></ol>' },
      ],
    ]),
  )
})

describe('left out', () => {
  const TEASER = (n) =>
    `<div class="x"><a href="/${n}"><b>The lighthouse is to be painted, part ${n}</b></a><p>The tower on skerry ${n} will be under scaffolding until June, and the cottage is to be let to walkers.</p></div>`
  writes(
    cases([
      [
        'pointers',
        '<p>READ MORE: <a href="/b">Seven piers that are worth a detour</a></p><p><b>Related:</b></p><ul><li><a href="/c">How a gauge works</a></li></ul>',
        '',
      ],
      ['a pointer in German', '<p>Lesen Sie auch: <a href="/b">Sieben Molen, die einen Umweg lohnen</a></p>', ''],
      [
        'appeals and advertisements',
        '<p><a href="/n">Sign up for our newsletter</a> to get the tides every week.</p><p>Advertisement</p>',
        '',
      ],
      [
        'hidden text',
        '<div class="d-none"><p>An earlier draft said that the books were lost, which is not so.</p></div><p><span class="sr-only">Opens in a new window</span></p>',
        '',
      ],
      [
        'a hover card',
        '<p>He met <span class="tooltip">Ada<span class="tooltip-content"><img src="/ada.jpg">Ada Moss keeps the light.</span></span> on the quay.</p>',
        'He met Ada on the quay.',
      ],
      [
        'a copy for another width',
        '<div class="md:hidden"><p>The gauge was moved once, in the year of the flood.</p></div><div class="hidden md:block"><p>The gauge was moved once, in the year of the flood.</p></div>',
        'The gauge was moved once, in the year of the flood.',
      ],
      ['a byline and a date', '', '', { above: '<p>By Ada Moss</p><p>14 March 2026 · 3 min read</p>' }],
      ['teasers in the article’s element', '', '', { below: [1, 2, 3].map(TEASER).join('') }],
      [
        'the next story of an endless page',
        '',
        '',
        {
          after:
            '<article><h1>A new bell</h1><p>The bell for the buoy was cast in March, and it will be hung as soon as the weather allows it.</p><p>It weighs as much as a pony, and can be heard from the far side of the sound on a still night.</p></article>',
        },
      ],
    ]),
  )

  test('a sentence about newsletters is kept', async () => {
    const sentence = 'Few people subscribe to the harbour’s newsletter, which is a pity.'
    expect(await addedBy(`<p>${sentence}</p>`)).toBe(sentence)
  })
})

describe('markup that states its meaning in other ways', () => {
  const row = (plan, cell) => `<tr><td>${plan}</td><td>${cell}</td></tr>`
  writes(
    cases([
      [
        'scripts made with CSS',
        '<p>It holds 10<span style="vertical-align:super">11</span> t of CO<span class="subscript">2</span> now.</p>',
        'It holds 10¹¹ t of CO₂ now.',
      ],
      ['an exponent in code', '<pre>x = 10<sup>11</sup></pre>', fenced('', 'x = 10¹¹')],
      [
        'the power of a sum',
        '<p>So <math><msup><mrow><mi>x</mi><mo>+</mo><mn>1</mn></mrow><mn>2</mn></msup></math> rises.</p>',
        'So $' + '{x+1}^2$ rises.',
      ],
      [
        'an isotope',
        '<p>So <math><mmultiscripts><mi>C</mi><mprescripts/><none/><mn>14</mn></mmultiscripts></math> decays.</p>',
        'So $' + '{}^{14}C$ decays.',
      ],
      [
        'MathJax 4',
        '<p>So <mjx-container><mjx-math data-latex="x^2"><mjx-c></mjx-c></mjx-math></mjx-container> rises.</p>',
        'So $x^2$ rises.',
      ],
      [
        'a symbol as a small image',
        '<p>The angle <img src="/12.png" width="14" height="16" alt="θ"> is small.</p>',
        'The angle ![θ](https://l.example/12.png) is small.',
      ],
      [
        'an image whose height is left at zero',
        '<figure><img src="/quay.jpg" width="570" height="0"></figure>',
        '![](https://l.example/quay.jpg)',
      ],
      ['a countdown', '<ol reversed><li>Hull</li><li>Leith</li></ol>', '2. Hull\n1. Leith'],
      [
        'tasks without boxes',
        '<ul><li data-checked="true"><div>Read it</div></li><li aria-checked="false">Copy it</li></ul>',
        '- [x] Read it\n- [ ] Copy it',
      ],
      ['a heading by its role', '<div role="heading" aria-level="2">The second book</div>', '## The second book'],
      [
        'code in a monospace block',
        '<div style="font-family: Consolas, monospace">if x:<br>&nbsp;&nbsp;y()</div>',
        fenced('', 'if x:\n  y()'),
      ],
      [
        'code in utility classes',
        '<div class="font-mono whitespace-pre">if x:\n  y()</div>',
        fenced('', 'if x:\n  y()'),
      ],
      [
        'a table of one column',
        '<table><tr><th>Ports</th></tr><tr><td>Hull</td></tr><tr><td>Leith</td></tr></table>',
        '| Ports |\n| --- |\n| Hull |\n| Leith |',
      ],
      [
        'icons and lists in cells',
        `<table><tr><th>Plan</th><th>Export</th></tr>${row('A', '<svg aria-label="No"><path/></svg>')}${row('B', '<span class="sr-only">Yes</span>')}${row('C', '<i class="fa fa-check"></i>')}${row('D', '<ul><li>CSV</li><li>Plain text</li></ul>')}</table>`,
        '| Plan | Export |\n| --- | --- |\n| A | No |\n| B | Yes |\n| C | ✓ |\n| D | CSV • Plain text |',
      ],
      [
        'a figure that a script fills',
        '<figure><div data-src="/quay.jpg"></div><figcaption>The quay</figcaption></figure>',
        '![](https://l.example/quay.jpg)\n\n*The quay*',
      ],
      [
        'a frame that loads on a click',
        '<iframe srcdoc="<a href=https://www.youtube.com/embed/dQw4w9WgXcQ>Play</a>" title="Tides"></iframe>',
        '[Tides](https://www.youtube.com/watch?v=dQw4w9WgXcQ)',
      ],
      [
        'a post on an AMP page',
        '<amp-twitter data-tweetid="1234567"></amp-twitter>',
        '[X post](https://x.com/i/status/1234567)',
      ],
      [
        'text off the screen, and the name of an icon',
        '<p>The tide <span style="position:absolute;left:-9999px">skip</span><i class="material-icons">open_in_new</i> was high.</p>',
        'The tide was high.',
      ],
      ['text that was encoded twice', '<p>The keeperâ€™s book is here.</p>', 'The keeper’s book is here.'],
    ]),
  )
})
