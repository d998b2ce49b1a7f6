import type { Language } from './language.ts'

export const spanish: Language = {
  tags: ['es'],
  aliases: ['spa', 'spanish'],
  legacyEncodings: ['windows-1252'],

  months: [
    'enero, ene',
    'febrero, feb',
    'marzo, mar',
    'abril, abr',
    'mayo, may',
    'junio, jun',
    'julio, jul',
    'agosto, ago',
    'septiembre, sept',
    'octubre, oct',
    'noviembre, nov',
    'diciembre, dic',
  ],
  ordinalEndings: ['º'],
  beforeMonth: ['de '],
  beforeYear: ['de', 'del'],
  beforeTime: ['a las'],
  modifiedLabels: ['actualiz'],
  postscripts: ['[Esta|Este] {word} fue publicad'],

  bylinePrefixes: ['por'],
  creditLeads: ['escrito', 'publicado'],
  authorLabels: ['autor(a|es)', 'texto'],
  authorFactLabels: ['escrito '],
  authorPaths: ['autores'],
  otherCreditPrefixes: ['por'],
  afterNames: ['el'],
  and: ['y'],
  biographyVerbs: ['es'],
  jobTitles: ['redactor(a)', 'periodista'],
  particles: ['del', 'y'],
  organisationWords: ['S(.)A(.)'],

  commentHeadings: ['{number} comentario(s)>…', 'comentarios'],
  emptyTitles: ['inicio'],

  botTitles: ['un momento'],
  consentTitles: ['antes de [continuar|ir a {name}]'],
  loginTitles: ['iniciar sesión'],
  missingTitles: ['página no encontrada'],

  classNames: { date: ['fecha'], title: ['titulo'], comment: ['comentarios'] },
}
