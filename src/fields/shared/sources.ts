import { jsonLdSubjects, microdataSubjects } from '../../readers/html/layout/subjects.ts'
import type { Thing } from '../../readers/html/metadata/schema.ts'
import type { Page } from '../../readers/html/page.ts'
import type { FieldSource } from '../field.ts'

/** Creates a source that reads the page. It returns nothing if there is no page, as for a file or a wall. */
export function onPage<T>(name: string, read: (page: Page) => Iterable<T | undefined>): FieldSource<T> {
  return { name, read: ({ page }) => (page ? read(page) : []) }
}

/** Creates one source for each meta tag name, so that `preview.sources` can name the exact tag. */
export function meta(...keys: string[]): FieldSource<string>[] {
  return keys.map((key) => onPage(key.includes(':') ? key : `meta:${key}`, (page) => page.meta(key)))
}

/** Like `meta`, but all the tags with the same name form one value, a list. */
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

/** Marks sources whose value settles the field, so that the rest of the page need not be read for it. */
export function final<T>(...sources: FieldSource<T>[]): FieldSource<T>[] {
  return sources.map((source) => ({ ...source, isFinal: true }))
}

/** Exempts a source from the field's `reject`, because any value from it is better than none. */
export function lastResort<T>(source: FieldSource<T>): FieldSource<T> {
  return { ...source, reject: () => undefined }
}

/**
 * Creates a source for meta tags whose names match a pattern. Vendors invent names such as `cxenseparse:publishtime`.
 */
export function metaLike(name: string, key: RegExp): FieldSource<string> {
  return onPage(`meta:*${name}`, (page) =>
    [...page.metaKeys].filter((each) => each.length < 80 && key.test(each)).flatMap((each) => page.meta(each)),
  )
}
