import { CardLocale, parseLocale } from '../../src/views/card/locale.ts'
import type { Translation } from '../../src/views/card/words.ts'

let translations: Record<string, Translation> | undefined
let loading: Promise<void> | undefined

/** Returns the `lang` that an element inherits, even through shadow roots. */
export function languageOf(element: Element): string {
  const { host } = element.getRootNode() as Partial<ShadowRoot>
  return element.closest('[lang]')?.getAttribute('lang') ?? (host instanceof Element ? languageOf(host) : '')
}

async function loadTranslations(): Promise<void> {
  try {
    translations = (await import('../../src/views/card/translations.ts')).TRANSLATIONS
  } catch (error) {
    translations = {}
    console.warn('<descry-card> could not load element-translations.js, so its words are in English.', error)
  }
}

/**
 * The translations are a separate file, which a page in English never loads. Until they are there, this returns
 * `undefined`, and it calls `onLoad` when they arrive.
 */
export function localeFor(language: string, onLoad: () => void): CardLocale | undefined {
  const locale = parseLocale(language)
  if (translations || !locale || locale.language === 'en') return new CardLocale(locale, translations)
  loading ??= loadTranslations()
  void loading.then(onLoad)
  return undefined
}
