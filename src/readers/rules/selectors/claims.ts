import type { Claim } from '../../../model/claim.ts'
import type { Embed } from '../../../model/embeds.ts'
import { hasCode, messageOf } from '../../../model/errors.ts'
import type { Rules } from '../../../model/rules.ts'
import type { SelectorReport, SelectorTask } from '../../../model/selector-task.ts'
import { quoteForMessage } from '../../../model/validate-rules.ts'
import { createFrameEmbed } from '../../oembed/frame.ts'
import type { Reading } from '../../reading.ts'
import type { Run } from '../../run.ts'
import { runInThread } from '../../threads.ts'
import { resolveFieldName } from '../field-names.ts'
import type { FieldCleaners } from '../field-values.ts'
import { createCleaners, toFieldValue } from '../field-values.ts'
import { createCheckpoint } from '../time-slicing.ts'
import { limitWarning } from '../warnings.ts'
import { evaluateRule, type RuleValue } from './evaluate.ts'
import { createMediaProbe } from './probe-media.ts'

/** The DOM of a longer page may take a large heap. */
const MAX_LIGHT_LENGTH = 512 * 1024
const DOM_BYTES_PER_CHARACTER = 40

/** Runs the caller's rules. Every value goes into `data`, and a rule that is named after a field also sets that field. */
export async function ruleClaims(rules: Rules, reading: Reading, run: Run): Promise<Claim[]> {
  const { html, page } = reading
  const base = page?.base.href
  const cleaners = createCleaners(reading, run)
  const values = html && base ? await valuesOf({ html, base, rules }, cleaners, run) : undefined
  const data = Object.keys(rules).map((name) => [name, values?.get(name) ?? null] as const)
  const overrides = data.flatMap(([name, value]): Claim[] => {
    const field = resolveFieldName(name)
    if (!field) return []
    const given = field === 'embed' ? playerAt(value, cleaners, run) : value
    return [{ source: `rule:${name}`, rank: 'caller', values: { [field]: toFieldValue(field, given, cleaners) } }]
  })
  return [{ source: 'rules', rank: 'caller', values: {}, extras: { data: Object.fromEntries(data) } }, ...overrides]
}

/** `embed.html` is promised to be safe, so a rule gives a player's address, and never the page's own markup. */
function playerAt(value: RuleValue | null, { clean }: FieldCleaners, { settings }: Run): Embed | undefined {
  const src = typeof value === 'string' && !value.includes('<') && clean('canonical', value)
  return src ? createFrameEmbed({ src }, settings) : undefined
}

/** Rules that fail or run out of time are left out, with a warning. */
async function valuesOf(job: SelectorTask, cleaners: FieldCleaners, run: Run): Promise<Map<string, RuleValue | null>> {
  const context = { cleaners, checkpoint: createCheckpoint(run.deadline), probe: createMediaProbe(run) }
  const values = new Map<string, RuleValue | null>()
  const limits = new Set<string>()
  const evaluations: Promise<unknown>[] = []
  let failure: unknown
  const fail = (error: unknown): void => {
    failure ??= error
  }

  await selectFor(job, run, (report) => {
    if ('limit' in report) limits.add(report.limit)
    else {
      const { name, found } = report
      evaluations.push(
        evaluateRule(job.rules[name] ?? [], found, context).then((value) => values.set(name, value), fail),
      )
    }
  }).catch(fail)
  await Promise.all(evaluations)
  run.settings.signal?.throwIfAborted()

  run.warnings.push(...[...limits].map((limit) => limitWarning('Rules', limit)))
  const unfinished = Object.keys(job.rules).filter((name) => !values.has(name))
  if (unfinished.length > 0) {
    const isLate = hasCode(failure, 'timeout')
    const reason = isLate ? 'the time ran out. Use simpler selectors, or raise timeout.' : messageOf(failure)
    const message = `The rules ${unfinished.map(quoteForMessage).join(', ')} were not finished: ${reason}`
    run.warnings.push({ code: isLate ? 'timeout' : 'rule', message, leaves: 'degraded', cause: failure })
  }
  return values
}

async function selectFor(job: SelectorTask, run: Run, onReport: (report: SelectorReport) => void): Promise<void> {
  // A selector cannot be interrupted, so it runs in a thread that can be terminated at the deadline.
  const bytes = job.html.length > MAX_LIGHT_LENGTH ? job.html.length * DOM_BYTES_PER_CHARACTER : undefined
  if (await runInThread(run, { program: 'rules-thread.js', job, onMessage: onReport, bytes })) return
  return (await import('../dom/select.ts')).runSelectors(job, onReport, createCheckpoint(run.deadline))
}
