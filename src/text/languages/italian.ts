import type { Language } from './language.ts'

export const italian: Language = {
  tags: ['it'],
  aliases: ['ita', 'italian'],
  legacyEncodings: ['windows-1252'],

  months: [
    'gennaio, gen',
    'febbraio, feb',
    'marzo, mar',
    'aprile, apr',
    'maggio, mag',
    'giugno, giu',
    'luglio, lug',
    'agosto, ago',
    'settembre, set',
    'ottobre, ott',
    'novembre, nov',
    'dicembre, dic',
  ],
  beforeTime: ['alle'],
  publishedLabels: ['pubblicat'],
  modifiedLabels: ['aggiorn'],
  postscripts: ['Questo {word} è stato pubblicat'],

  weakBylinePrefixes: ['di', 'da'],
  lowerCaseCredits: ['di'],
  creditLeads: ['scritto', 'pubblicato', 'a cura'],
  authorLabels: ['autore'],
  authorFactLabels: ['scritto '],
  authorPaths: ['autore', 'autori'],
  afterNames: ['il'],
  biographyVerbs: ['è'],
  particles: ['di', 'della'],

  consentTitles: ['prima di continuare({name})'],
  loginTitles: ['accedi'],
  missingTitles: ['pagina non trovata'],
  errorWords: ['errore'],

  classNames: { author: ['autore'], signature: ['firma'] },
}
