import type { Language } from './language.ts'

export const russian: Language = {
  tags: ['ru'],
  aliases: ['rus', 'russian'],
  legacyEncodings: ['windows-1251', 'koi8-r', 'iso-8859-5'],

  months: [
    'январь, января, янв',
    'февраль, февраля, февр',
    'март, марта, мар',
    'апрель, апреля, апр',
    'май, мая',
    'июнь, июня, июн',
    'июль, июля, июл',
    'август, августа, авг',
    'сентябрь, сентября, сент',
    'октябрь, октября, окт',
    'ноябрь, ноября, нояб',
    'декабрь, декабря, дек',
  ],
  beforeTime: ['в'],
  publishedLabels: ['опубликов'],
  modifiedLabels: ['обновл'],

  bylinePrefixes: ['от'],
  authorLabels: ['автор(ы)', 'текст'],
  otherJoiners: ['и'],
  jobTitles: ['корреспондент'],

  emptyTitles: ['главная'],

  botTitles: ['один момент', 'вы не робот'],
  loginTitles: ['вход', 'войти'],
  missingTitles: ['страница не найдена'],
  errorWords: ['ошибка'],
}
