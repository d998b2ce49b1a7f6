import type { BatchCounters } from './run.ts'

const REDRAW_INTERVAL = 200
/** The rate is averaged over the last ten seconds. */
const SAMPLES = 10_000 / REDRAW_INTERVAL
const CLEAR_LINE = '\r\x1b[2K'

const count = (number: number): string => number.toLocaleString('en')
const perSecond = (rate: number): string => `${rate < 10 ? rate.toFixed(1) : count(Math.round(rate))}/s`
const formatCounts = (counts: Map<string, number>): string =>
  [...counts].map(([name, number]) => `${count(number)} ${name}`).join(', ')

function duration(seconds: number): string {
  const whole = Math.round(seconds)
  if (whole < 60) return `${whole} s`
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`
}

export function progressLine({ previewed, failed, total }: BatchCounters, rate: number, columns: number): string {
  const done = previewed + failed
  const facts = [
    total === undefined ? `${count(done)} done` : `${count(done)}/${count(total)}`,
    perSecond(rate),
    total !== undefined && rate > 0 && `${duration((total - done) / rate)} left`,
    failed > 0 && `${count(failed)} failed`,
  ]
  const text = facts.filter(Boolean).join('  ')
  const width = Math.min(30, columns - text.length - 3)
  if (!total || width < 5) return text.slice(0, columns - 1)
  const filled = Math.min(width, Math.floor((done / total) * width))
  return `${'█'.repeat(filled)}${'░'.repeat(width - filled)}  ${text}`
}

export interface ProgressBar {
  /** Erases the bar so that something else can be written on its line. The next redraw brings it back. */
  clear(): void
  stop(): void
}

export function showProgress(counters: BatchCounters, terminal: NodeJS.WriteStream): ProgressBar {
  const samples = [{ at: performance.now(), done: 0 }]
  let isDrawn = false
  const timer = setInterval(() => {
    const now = { at: performance.now(), done: counters.previewed + counters.failed }
    if (samples.push(now) > SAMPLES) samples.shift()
    const [first = now] = samples
    const rate = ((now.done - first.done) * 1000) / (now.at - first.at)
    terminal.write(CLEAR_LINE + progressLine(counters, rate, terminal.columns || 80))
    isDrawn = true
  }, REDRAW_INTERVAL)
  const clear = (): void => {
    if (isDrawn) terminal.write(CLEAR_LINE)
    isDrawn = false
  }
  return {
    clear,
    stop() {
      clearInterval(timer)
      clear()
    },
  }
}

export function formatSummary(counters: BatchCounters, seconds: number): string {
  const { previewed, failed, earlier, failedEarlier, retried, incomplete, missedSitemaps, errors, skipped } = counters
  const done = previewed + failed
  const time = seconds < 10 ? `${seconds.toFixed(1)} s` : duration(seconds)
  const sentences = [
    `${count(done)} ${done === 1 ? 'link' : 'links'} in ${time} (${perSecond(done / seconds)}):`,
    `${count(previewed)} previewed, ${count(failed)} failed${failed > 0 ? ` (${formatCounts(errors)})` : ''}.`,
    incomplete > 0 && `Notes with warnings: ${count(incomplete)}.`,
    missedSitemaps > 0 && `Sitemaps not read in full: ${count(missedSitemaps)}.`,
    retried > 0 && `Tried again: ${count(retried)}.`,
    earlier > 0 && `Done before: ${count(earlier)}${failedEarlier > 0 ? ` (${count(failedEarlier)} failed)` : ''}.`,
    skipped.size > 0 && `Skipped: ${formatCounts(skipped)}.`,
  ]
  return sentences.filter(Boolean).join(' ')
}
