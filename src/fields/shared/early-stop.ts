import type { FieldName } from '../../model/preview.ts'
import type { Evidence } from '../../readers/evidence.ts'
import { winnerOf } from '../../readers/evidence.ts'
import { type Field, readSources } from '../field.ts'

/**
 * Once a page has stated all of these, its metadata has been seen, and a field that it has not given is absent.
 * Those that pages most often lack come first, since one open field ends the check.
 */
const CORE: readonly FieldName[] = ['published', 'authors', 'image', 'siteName', 'description', 'title']

/** Whether the page so far has settled the fields asked for, so that the rest of it need not be read. */
export function areSettled(table: Record<FieldName, Field<unknown>>, evidence: Evidence): boolean {
  // They may stand anywhere on the page.
  if (evidence.settings.include.includes('facts')) return false
  const hasFinalValue = (name: FieldName): boolean => isFinal(table[name], evidence)
  // The title is always needed: until it is known, the page may yet turn out to be a wall.
  const asked = evidence.settings.fields && [...evidence.settings.fields, 'title' as const]
  return asked?.every(hasFinalValue) || CORE.every(hasFinalValue)
}

function isFinal<T>(field: Field<T>, evidence: Evidence): boolean {
  const contenders = field.declared.slice(0, field.declared.findLastIndex((source) => source.isFinal) + 1)
  const winner = winnerOf(readSources(contenders, field, evidence))
  return winner?.isFinal === true && (field.isSettled?.(winner.value, evidence) ?? true)
}
