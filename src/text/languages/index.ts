import { arabic } from './arabic.ts'
import { belarusian } from './belarusian.ts'
import { bengali } from './bengali.ts'
import { bulgarian } from './bulgarian.ts'
import { catalan } from './catalan.ts'
import { chinese } from './chinese.ts'
import { chineseTraditional } from './chinese-traditional.ts'
import { croatian } from './croatian.ts'
import { czech } from './czech.ts'
import { danish } from './danish.ts'
import { dutch } from './dutch.ts'
import { english } from './english.ts'
import { estonian } from './estonian.ts'
import { finnish } from './finnish.ts'
import { french } from './french.ts'
import { german } from './german.ts'
import { greek } from './greek.ts'
import { hebrew } from './hebrew.ts'
import { hindi } from './hindi.ts'
import { hungarian } from './hungarian.ts'
import { icelandic } from './icelandic.ts'
import { indonesian } from './indonesian.ts'
import { italian } from './italian.ts'
import { japanese } from './japanese.ts'
import { korean } from './korean.ts'
import type { Language } from './language.ts'
import { latvian } from './latvian.ts'
import { lithuanian } from './lithuanian.ts'
import { macedonian } from './macedonian.ts'
import { malay } from './malay.ts'
import { norwegian } from './norwegian.ts'
import { persian } from './persian.ts'
import { polish } from './polish.ts'
import { portuguese } from './portuguese.ts'
import { romanian } from './romanian.ts'
import { russian } from './russian.ts'
import { serbian } from './serbian.ts'
import { slovak } from './slovak.ts'
import { slovene } from './slovene.ts'
import { spanish } from './spanish.ts'
import { swedish } from './swedish.ts'
import { thai } from './thai.ts'
import { turkish } from './turkish.ts'
import { ukrainian } from './ukrainian.ts'
import { vietnamese } from './vietnamese.ts'

/** All supported languages. If a word has different meanings in two of them, the earlier language wins. */
export const LANGUAGES: readonly Language[] = [
  english,
  german,
  french,
  spanish,
  portuguese,
  italian,
  dutch,
  polish,
  russian,
  ukrainian,
  czech,
  slovak,
  swedish,
  danish,
  norwegian,
  finnish,
  turkish,
  greek,
  romanian,
  hungarian,
  bulgarian,
  croatian,
  serbian,
  slovene,
  catalan,
  indonesian,
  malay,
  arabic,
  hebrew,
  persian,
  hindi,
  bengali,
  thai,
  lithuanian,
  latvian,
  estonian,
  vietnamese,
  japanese,
  chineseTraditional,
  chinese,
  korean,
  belarusian,
  macedonian,
  icelandic,
]

/** Returns the language for a tag such as `pt-BR`, or `undefined` if there is no file for it. */
export function languageOf(tag: string): Language | undefined {
  const start = `${tag.toLowerCase().replaceAll('_', '-')}-`
  return LANGUAGES.find(({ tags, aliases = [] }) => [...tags, ...aliases].some((each) => start.startsWith(`${each}-`)))
}
