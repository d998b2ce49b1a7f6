import type { Claim } from '../../../model/claim.ts'
import type { Embed } from '../../../model/embeds.ts'
import { hasCode, messageOf } from '../../../model/errors.ts'
import { quoted } from '../../../model/rule-faults.ts'
import type { Rules } from '../../../model/rules.ts'
import type { Job, Report } from '../../../model/selecting.ts'
import { frameEmbed } from '../../oembed/frame.ts'
import type { Reading } from '../../reading.ts'
import type { Run } from '../../run.ts'
import { fieldNamed } from '../field-names.ts'
import type { Cleaners } from '../field-values.ts'
import { cleanersFor, fieldValue } from '../field-values.ts'
import { paceOf } from '../pace.ts'
import { limitWarning } from '../warnings.ts'
import { judge, type Value } from './judge.ts'
import { mediaProbe } from './probe-media.ts'

/** The values of the caller's rules: all as `data`, and those named after a field as that field. */
export async function ruleClaims(rules: Rules, reading: Reading, run: Run): Promise<Claim[]> {
  const { html, page } = reading
  const base = page?.base.href
  const cleaners = cleanersFor(reading, run)
  const values = html && base ? await valuesOf({ html, base, rules }, cleaners, run) : undefined
  const data = Object.keys(rules).map((name) => [name, values?.get(name) ?? null] as const)
  const overrides = data.flatMap(([name, value]): Claim[] => {
    const field = fieldNamed(name)
    if (!field) return []
    const given = field === 'embed' ? playerAt(value, cleaners, run) : value
    return [{ source: `rule:${name}`, rank: 'caller', values: { [field]: fieldValue(field, given, cleaners) } }]
  })
  return [{ source: 'rules', rank: 'caller', values: {}, extras: { data: Object.fromEntries(data) } }, ...overrides]
}

/** `embed.html` is promised to be safe, so a rule gives a player's address, and never the page's own markup. */
function playerAt(value: Value | null, { clean }: Cleaners, { settings }: Run): Embed | undefined {
  const src = typeof value === 'string' && !value.includes('<') && clean('canonical', value)
  return src ? frameEmbed({ src }, settings) : undefined
}

/** Rules that fail or run out of time are left out, with a warning. */
async function valuesOf(job: Job, cleaners: Cleaners, run: Run): Promise<Map<string, Value | null>> {
  const judging = { cleaners, pace: paceOf(run.deadline), probe: mediaProbe(run) }
  const values = new Map<string, Value | null>()
  const limits = new Set<string>()
  const judged: Promise<unknown>[] = []
  let failure: unknown
  const fail = (error: unknown): void => {
    failure ??= error
  }

  await selectFor(job, run, (report) => {
    if ('limit' in report) limits.add(report.limit)
    else {
      const { name, found } = report
      judged.push(judge(job.rules[name] ?? [], found, judging).then((value) => values.set(name, value), fail))
    }
  }).catch(fail)
  await Promise.all(judged)
  run.settings.signal?.throwIfAborted()

  run.warnings.push(...[...limits].map((limit) => limitWarning('Rules', limit)))
  const unfinished = Object.keys(job.rules).filter((name) => !values.has(name))
  if (unfinished.length > 0) {
    const isLate = hasCode(failure, 'timeout')
    const reason = isLate ? 'the time ran out. Use simpler selectors, or raise timeout.' : messageOf(failure)
    const message = `The rules ${unfinished.map(quoted).join(', ')} were not finished: ${reason}`
    run.warnings.push({ code: isLate ? 'timeout' : 'rule', message })
  }
  return values
}

async function selectFor(job: Job, { runtime, deadline }: Run, onReport: (report: Report) => void): Promise<void> {
  const inThread = await runtime.selectInThread?.(deadline)
  if (inThread) return inThread(job, onReport)
  return (await import('../dom/select.ts')).select(job, onReport, paceOf(deadline))
}
