import type { Language } from './language.ts'

export const portuguese: Language = {
  tags: ['pt'],
  aliases: ['por', 'portuguese'],
  legacyEncodings: ['windows-1252'],
  months: [
    'janeiro, jan',
    'fevereiro, fev',
    'março, mar',
    'abril, abr',
    'maio, mai',
    'junho, jun',
    'julho, jul',
    'agosto, ago',
    'setembro, set',
    'outubro, out',
    'novembro, nov',
    'dezembro, dez',
  ],
  beforeTime: ['às'],
  modifiedLabels: ['atualiz'],
  otherJoiners: ['e'],
  particles: ['da', 'das', 'do', 'dos'],
  emptyTitles: ['início'],
  missingTitles: ['página não encontrada'],
}
