import { expect, test } from 'vitest'
import { languageOf } from '../../src/text/languages/index.ts'
import { PROSE, previewOf } from '../support/pages.ts'

/** Each row has a language, a byline, the name in it, a publication date (14 March) and an update (2 April). */
const MOST_USED = [
  ['en', 'By Science Reporter Ada Moss', 'Ada Moss', 'Posted March 14, 2026', 'Updated April 2, 2026'],
  ['es', 'Por Inés Mar, corresponsal', 'Inés Mar', 'Creado el 14 de marzo de 2026', 'Modificado el 2 de abril de 2026'],
  ['de', 'Von Chefreporterin Ada Moos', 'Ada Moos', 'Erschienen am 14. März 2026', 'Stand: 2. April 2026'],
  ['ja', '投稿者：海野潮', '海野潮', '掲載日 2026年3月14日', '更新日 2026年4月2日'],
  ['fr', 'Un reportage par Léa Marin pour Le Phare', 'Léa Marin', 'Paru le 14 mars 2026', 'Actualisé le 2 avril 2026'],
  ['pt', 'Por Inês Mar, repórter', 'Inês Mar', 'Postado em 14 de março de 2026', 'Atualizado em 2 de abril de 2026'],
  ['ru', 'Подготовила Анна Морева', 'Анна Морева', 'Размещено 14 марта 2026', 'Изменено 2 апреля 2026'],
  ['it', 'Dalla nostra inviata Ada Mare', 'Ada Mare', 'Pubblicato il 14 marzo 2026', 'Modificato il 2 aprile 2026'],
  ['nl', 'Door onze verslaggever Ada Mos', 'Ada Mos', 'Gepubliceerd op 14 maart 2026', 'Gewijzigd op 2 april 2026'],
  ['pl', 'Opracowała: Anna Morska', 'Anna Morska', 'Dodano 14 marca 2026', 'Zmodyfikowano 2 kwietnia 2026'],
  ['tr', 'Yazan: Deniz Kaya', 'Deniz Kaya', 'Giriş: 14 Mart 2026', 'Güncelleme: 2 Nisan 2026'],
  ['zh', '撰稿人：林海 编辑：王潮', '林海', '发表于 2026年3月14日', '修改于 2026年4月2日'],
  ['fa', 'نویسنده: دریا موجی', 'دریا موجی', 'تاریخ انتشار: ۲۳ اسفند ۱۴۰۴', 'آخرین ویرایش: ۱۴۰۵/۰۱/۱۳'],
  ['vi', 'Đăng bởi Lê Hải', 'Lê Hải', 'Đăng ngày 14 tháng 3 năm 2026', 'Cập nhật 02/04/2026'],
  ['id', 'Ditulis oleh Budi Laut pada Sabtu', 'Budi Laut', 'Diterbitkan 14 Maret 2026', 'Diperbarui 2 April 2026'],
  ['cs', 'Napsala Jana Mořská, redaktorka', 'Jana Mořská', 'Vydáno 14. března 2026', 'Upraveno 2. 4. 2026'],
  ['ko', '작성자: 김바다', '김바다', '게시 2026년 3월 14일', '업데이트 2026. 4. 2.'],
  ['uk', 'Авторка: Олена Морська', 'Олена Морська', 'Опубліковано 14 березня 2026', 'Оновлено 2 квітня 2026'],
  ['hu', 'Írta: Tengeri Anna, újságíró', 'Tengeri Anna', 'Közzétéve: 2026. március 14.', 'Frissítve: 2026. 04. 02.'],
  ['sv', 'Skrivet av Ada Mosse för Fyren', 'Ada Mosse', 'Publicerad 14 mars 2026', 'Uppdaterad 2 april 2026'],
]

test.each(MOST_USED)('a page in %s gives its author and both dates', async (lang, byline, name, first, update) => {
  // The update is nearer to the headline, so only its label stops it from being read as the publication date.
  const html = `<html lang=${lang}><h1>Spring tides</h1><p>${byline}<p>${update}<p>${first}${PROSE.repeat(4)}`
  expect(await previewOf(html)).toMatchObject({ authors: [name], published: '2026-03-14', modified: '2026-04-02' })
})

const NEEDED = `publishedLabels modifiedLabels otherDateLabels notInNames placeholderNames publisherNames
  commentHeadings relatedHeadings interfacePhrases mastheadWords rightsReserved boilerplate readMoreLinks readingTimeLabels
  emptyTitles missingTitles errorTitles loginTitles botTitles`.split(/\s+/)

test.each(MOST_USED)('the file for %s has every list that a card needs', (lang) => {
  expect(NEEDED.filter((list) => !languageOf(lang)[list]?.length)).toEqual([])
})

test('a given name is not taken for the word "by" of another language', async () => {
  expect((await previewOf(`<h1>Spring tides</h1><p class=author>Oleh Morsky${PROSE}`)).authors).toEqual(['Oleh Morsky'])
})
