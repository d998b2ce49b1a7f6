import type { FieldName } from '../../model/preview.ts'
import type { Evidence } from '../../readers/evidence.ts'
import { winnerOf } from '../../readers/evidence.ts'
import { type Field, readSources } from '../field.ts'

/**
 * Once a page has declared all of these, its block of metadata has been read, and any other field is taken to be
 * absent. The check stops at the first unsettled field, so those that pages most often lack come first.
 */
const CORE: readonly FieldName[] = ['published', 'authors', 'image', 'siteName', 'description', 'title']

/** Whether the page so far has final values for the requested fields, or for all the core fields. */
export function areSettled(table: Record<FieldName, Field<unknown>>, evidence: Evidence): boolean {
  const hasFinalValue = (name: FieldName): boolean => isFinal(table[name], evidence)
  // The title is always needed, because a page without one may still turn out to be a wall.
  const asked = evidence.settings.fields && [...evidence.settings.fields, 'title' as const]
  return asked?.every(hasFinalValue) || CORE.every(hasFinalValue)
}

function isFinal<T>(field: Field<T>, evidence: Evidence): boolean {
  const contenders = field.declared.slice(0, field.declared.findLastIndex((source) => source.isFinal) + 1)
  const winner = winnerOf(readSources(contenders, field, evidence))
  return winner?.isFinal === true && (field.isSettled?.(winner.value, evidence) ?? true)
}
