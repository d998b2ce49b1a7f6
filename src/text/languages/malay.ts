import type { Language } from './language.ts'

export const malay: Language = {
  tags: ['ms'],
  months: [
    'januari, jan',
    'februari, feb',
    'mac',
    'april, apr',
    'mei',
    'jun',
    'julai, jul',
    'ogos, ogo',
    'september, sep',
    'oktober, okt',
    'november, nov',
    'disember, dis',
  ],
}
