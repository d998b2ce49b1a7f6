import type { Page } from '../readers/html/page.ts'
import { LANGUAGES } from '../text/languages/index.ts'
import type { Field } from './field.ts'
import { final, jsonLd, meta, onPage } from './shared/sources.ts'

const TAG = /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?(?=$|[-_,;.]|\s*[,;(])/i
const NO_LANGUAGE = /^(?:und|zxx|mul|mis|all|x{2,3})$/
/** Three-letter codes and English names that pages use instead of a language tag. */
const ALIASES = new Map(LANGUAGES.flatMap(({ tags: [tag], aliases = [] }) => aliases.map((alias) => [alias, tag])))

/** Normalises a language tag to BCP 47 in its usual case: `en_us` becomes `en-US`. */
export function languageTag(written: string): string | undefined {
  const text = written.trim()
  const [, language = '', script, region] = TAG.exec(ALIASES.get(text.toLowerCase()) ?? text) ?? []
  const primary = ALIASES.get(language.toLowerCase()) ?? language.toLowerCase()
  if (!primary || NO_LANGUAGE.test(primary)) return undefined
  const scriptName = script && script.charAt(0).toUpperCase() + script.slice(1).toLowerCase()
  return [primary, scriptName, region?.toUpperCase()].filter(Boolean).join('-')
}

/**
 * Returns `og:locale` where it is more reliable than a conflicting `<html lang>`. Templates declare `en` until someone
 * changes it, and a fediverse server declares the language of its interface, not of the post.
 */
function localeOfText(page: Page): string[] {
  const [stated, locale] = [page.found.lang, page.meta('og:locale')[0]].map((tag) => tag && languageTag(tag))
  if (!stated || !locale || stated.split('-')[0] === locale.split('-')[0]) return []
  const isPost = page.found.links.some(({ type }) => type === 'application/activity+json') && locale !== 'en-US'
  return isPost || /^en\b/.test(stated) ? [locale] : []
}

export const lang: Field<string> = {
  declared: [
    ...final(onPage('og:locale', localeOfText)),
    ...final(onPage('html:lang', (page) => [page.found.lang])),
    ...meta('content-language', 'og:locale', 'dc.language', 'citation_language', 'language'),
    jsonLd('inLanguage', (thing) => thing.names('inLanguage')),
  ],
  clean: languageTag,
}
