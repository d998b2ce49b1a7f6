import { jsonLdSubjects, microdataSubjects } from '../../readers/html/layout/subjects.ts'
import type { Thing } from '../../readers/html/metadata/schema.ts'
import type { Page } from '../../readers/html/page.ts'
import type { FieldSource } from '../field.ts'

export function onPage<T>(name: string, read: (page: Page) => Iterable<T | undefined>): FieldSource<T> {
  return { name, read: ({ page }) => (page ? read(page) : []) }
}

/** One source for each name, so that an explanation names the very tag. */
export function meta(...keys: string[]): FieldSource<string>[] {
  return keys.map((key) => onPage(key.includes(':') ? key : `meta:${key}`, (page) => page.meta(key)))
}

/** All the tags of one name as one value. */
export function metaList(...keys: string[]): FieldSource<string[]>[] {
  return meta(...keys).map(({ name, read }) => ({ name, read: (evidence) => [[...read(evidence)] as string[]] }))
}

type ReadThing<T> = (thing: Thing, page: Page) => Iterable<T | undefined>

export function jsonLd<T>(property: string, read: ReadThing<T>): FieldSource<T> {
  return onPage(`json-ld:${property}`, (page) => jsonLdSubjects(page).flatMap((thing) => [...read(thing, page)]))
}

export function microdata<T>(property: string, read: ReadThing<T>): FieldSource<T> {
  return onPage(`microdata:${property}`, (page) => microdataSubjects(page).flatMap((thing) => [...read(thing, page)]))
}

export const jsonLdText = (property: string): FieldSource<string> => jsonLd(property, (thing) => thing.texts(property))

export const microdataText = (property: string): FieldSource<string> =>
  microdata(property, (thing) => thing.texts(property))

export function final<T>(...sources: FieldSource<T>[]): FieldSource<T>[] {
  return sources.map((source) => ({ ...source, isFinal: true }))
}

export function lastResort<T>(source: FieldSource<T>): FieldSource<T> {
  return { ...source, reject: () => undefined }
}

/** Tags that vendors name in their own way, such as `cxenseparse:publishtime`. */
export function metaLike(name: string, key: RegExp): FieldSource<string> {
  return onPage(`meta:*${name}`, (page) =>
    [...page.metaKeys].filter((each) => each.length < 80 && key.test(each)).flatMap((each) => page.meta(each)),
  )
}
