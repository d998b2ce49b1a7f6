import { anyPhrase } from '../languages/phrases.ts'
import { anyOf, pattern } from '../patterns.ts'
import { isUnfilledTemplate } from '../templates.ts'

const STARTER_KIT_TITLE = /(?:create )?(?:react|next|vite|vue|nuxt|svelte) app|vite \+ \w+(?: \+ ts)?/
const PLACEHOLDER = /undefined|null|\{\{.*\}\}|https?:\/\/\S+/
const NO_WORD = /[^\p{L}\p{N}\p{So}]*/u
const EMPTY = pattern('iu')`^${anyOf(anyPhrase('emptyTitles'), STARTER_KIT_TITLE, PLACEHOLDER, NO_WORD)}$`
/** Titles such as "Welcome". Any other headline is preferred, but they may be the page's real title. */
const VAGUE = pattern('i')`^${anyPhrase('vagueTitles')}$`

export const isMeaninglessTitle = (title: string): boolean => EMPTY.test(title) || isUnfilledTemplate(title)

export const isGenericTitle = (title: string): boolean => VAGUE.test(title) || isMeaninglessTitle(title)
