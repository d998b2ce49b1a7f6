import { describe, expect, test } from 'vitest'
import { axeViolations, hasChromium, overflowsSideways } from '../support/browser.ts'
import { visit } from '../support/web-page.ts'

const LINK = 'https://lantern.example/tides.md'
const PROSE = 'Twice a day the keeper went down the ninety steps to the gauge, and wrote the height in pencil.\n\n'
const MARKDOWN = String.raw`# Tides

The height is $h = \frac{a}{2}$ at noon.[^1] A chart costs $5, or $10 with $HOME and $PATH:$USER.

$$\sum_{n=1}^{N} a_n \cos(\omega_n t)$$

It decays as e^(kt) from V\_(max), in tide_table.

A broken one, $\nosuch{x}$, and $\href{javascript:alert(1)}{x}$ stay text.

| Harbour | Readings | Highest | Lowest | Observer | Instrument | Notebooks |
| --- | ---: | --- | --- | --- | --- | --- |
| Falmouth | 12,400 | 5.92 | 0.21 | Trevelyan | Staff | 118 |

    const height = constituents.reduce((sum, { amplitude, speed, phase }) => sum + amplitude * Math.cos(speed * t - phase), 0)

- [x] Read the gauge
- [ ] Trim the lamp
- \[x\] Not a task

> A question
>
> > An answer

${PROSE.repeat(40)}
[^1]: Local time, that is.
`

async function openReader(width) {
  const replies = () => new Response(MARKDOWN, { headers: { 'content-type': 'text/markdown' } })
  const tab = await visit(`/?url=${LINK}`, { replies, viewport: { width, height: 800 } })
  await tab.openTab('Reader')
  const article = tab.page.locator('.reader article')
  await article.waitFor()
  return { ...tab, article }
}

const linesOf = (element) => {
  const range = document.createRange()
  range.selectNodeContents(element)
  return new Set([...range.getClientRects()].filter(({ width }) => width > 0).map(({ top }) => top)).size
}

describe.skipIf(!hasChromium)('the reader', { timeout: 60_000 }, () => {
  test('shows formulas, tasks, nested quotations and footnotes', async () => {
    const { page, article, faults, calls } = await openReader(1280)
    expect(await article.locator('math').count()).toBe(2)
    expect(await article.locator('math mfrac').textContent()).toBe('a2')
    expect(await article.textContent()).toContain('costs $5, or $10 with $HOME and $PATH:$USER.')
    expect(await article.locator('p code').first().textContent()).toBe(String.raw`\nosuch{x}`)
    expect(await article.locator('[href^=javascript]').count()).toBe(0)
    expect(await article.locator('p', { hasText: 'decays' }).innerHTML()).toBe(
      'It decays as e<sup>kt</sup> from V<sub>max</sub>, in tide_table.',
    )
    const boxes = article.getByRole('checkbox')
    expect(await boxes.evaluateAll((all) => all.map(({ checked }) => checked))).toEqual([true, false])
    expect(await article.locator('blockquote blockquote').innerText()).toBe('An answer')
    expect(await axeViolations(page)).toEqual([])

    const fetched = calls.length
    await article.locator('.footnote-ref a').click()
    expect(await page.locator(':focus').textContent()).toContain('Local time')
    await article.locator('.footnote-backref').click()
    expect(await page.locator(':focus').textContent()).toBe('[1]')
    expect(calls.length).toBe(fetched)
    expect(faults).toEqual([])
  })

  test.each([360, 1280])('breaks no cell or line of code, and keeps its position, at %i pixels', async (width) => {
    const { page, article, openTab } = await openReader(width)
    expect(await article.getByRole('cell', { name: '12,400' }).evaluate(linesOf)).toBe(1)
    expect(await article.locator('pre code').evaluate(linesOf)).toBe(1)
    expect(await overflowsSideways(page)).toBe(false)
    expect((await article.boundingBox()).width).toBeGreaterThan(Math.min(width * 0.75, 650))

    await page.evaluate(() => scrollTo(0, 2000))
    const { y } = await article.boundingBox()
    expect(y).toBeLessThan(-1000)
    await openTab('Fields')
    expect((await page.locator('.fields').boundingBox()).y).toBeGreaterThan(0)
    await openTab('Reader')
    expect((await article.boundingBox()).y).toBeCloseTo(y, -1)
  })
})
