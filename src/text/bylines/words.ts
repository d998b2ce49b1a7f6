const anyOf = (words: string): string => words.trim().split(/\s+/).join('|').replaceAll('_', ' ')

const BY = anyOf('by von par por di da door av af przez от')
const MADE =
  anyOf(`written posted published submitted created authored reported reporting words text texte story article
  recipe review analysis opinion essay column interview (?:this_is_)?(?:an?_)?(?:guest_)?post
  geschrieben verfasst veröffentlicht erstellt gepostet publiziert eingestellt aufgezeichnet
  (?:eine?_)?(?:gast|blog[_-]?)?(?:artikel|beitrag|kommentar|kolumne|analyse|glosse|reportage|bericht|rezension|essay)
  écrit publié rédigé posté propos_recueillis escrito publicado scritto pubblicato a_cura geschreven skrevet skriven
  napisane`)
const AUTHOR =
  anyOf(`authors? author\\(s\\) autor(?:in|en|a|e|es|ka)? autor[:*/_]in auteure?s? verfasser(?:in)? text texte? texto
  text_(?:&|und|and)_(?:fotos?|photos?|bilder) teksti? kirjoittaja skribent forfatter författare szerző piše interview words автор(?:ы)? текст yazar penulis tác_giả`)
const CJK_CREDIT =
  '(?:作者|記者|记者|撰文|著者|執筆者?|筆者|ライター|取材・文|文|글)\\s*[:：/／|｜=・]|(?:本报)?(?:記者|记者)\\s?|بقلم|מאת'

/** What stands before a name to say that it is the author's. */
export const CREDIT = new RegExp(
  `^\\s*(?:von unsere[mr] \\S+ |(?:das (?:gespräch|interview) führte|die fragen stellte)n? |autor(?:in|en)? (?=\\S+ \\S)|(?:(?:${MADE}) )?(?:${BY.replace('|di|da', '')})(?:\\s*:\\s*|\\s+|$)|(?:${MADE}) d[ia] |(?:post )?(?:${AUTHOR})\\s*:\\s*|${CJK_CREDIT})+`,
  'iu',
)

/** The same, anywhere in a line: "Posted on 3 May by". */
export const CREDIT_IN_LINE = new RegExp(`(?<![\\p{L}])(?:(?:${BY})\\s*:?\\s|(?:${AUTHOR})\\s*:|${CJK_CREDIT})`, 'iu')

/** Credits for other work than the writing. */
export const OTHER_CREDIT = new RegExp(
  `(?:${anyOf(`(?<!\\p{L})(?!post|publish|submitt|creat|author|report|contribut|start|ask)\\p{L}{3,12}ed photos? photograph\\w* images? illustrat\\w+ fotos? bild(?:er)?
    design theme übersetzt geprüft reviewer editor`)})(?: \\w+)?\\s*(?:by|von|par|por|:)\\s*:?\\s*$`,
  'iu',
)

/** Where the rest of a byline begins. */
export const SMALL_PRINT = new RegExp(
  `(?:^|[\\s,])(?:(?:${anyOf(`on in at for am für aus le el il op updated last published posted reviewed edited aktualisiert
    veröffentlicht follow share is ist For_[Tt]he`)})(?=[\\s:]|$)|(?:Updated|Published|Posted|Last|Reviewed|Edited|Follow|Aktualisiert|On|FOR|Illustration|Fotos?|Photos?|Photography|In(?= \\p{Lu}))\\b|(?<!^)\\d|@)|\\s?(?:기자|記者|记者)$|来源|來源|(?:责任)?编辑|报道|報導|摄影`,
  'u',
)

export const JOB = new RegExp(
  `(?:^|\\s)(?:${anyOf(`senior chief deputy associate assistant managing executive contributing freelance staff guest former
    editors? editor-in-chief writers? reporters? correspondents? columnist contributors? journalist producer analyst critic
    (?:co-?)?founder officer director manager president ceo cto cmo engineer developer specialist expert consultant strategist
    professor researcher photographer intern head lead \\p{L}*(?:redakteur|leiter|referent|sprecher)(?:in)? \\p{L}*korrespondent(?:in)? journalistin journaliste
    rédact(?:eur|rice) redactora? periodista корреспондент`)})(?:\\s|$)`,
  'iu',
)

/** Words that no name has, though a label or a button in title case may. */
export const FILLER = new RegExp(
  `^(?:${anyOf(`about all view read more posts? articles? comments? share follow subscribe contact profile bio authors? autor(?:in|en)?
    by from our your my this that these is are was and or not no of to for with how what why who us we you written posted published
    updated reviewed min minutes? ago home page privacy policy terms sign login log register email website twitter facebook linkedin
    instagram über mehr alle beiträge artikel kommentare? teilen uns mich zum zur und ist sie wir categor(?:y|ies) tags? date see show
    youtube google publikation (?:mon|tues|wednes|thurs|fri|satur|sun)day (?:mon|diens|donners|frei|sams|sonn)tag mittwoch learn meet next previous latest related recent photo foto image getty
 pressemitteilung pressemeldung release nr\\.? 입력 기사입력 등록 수정 승인 发布时间 发布日期 时间 日期 更新日? 投稿日 公開日?`)})$`,
  'iu',
)

export const PARTICLE = /^(?:van|von|vom|zu|de[nrl]?|della|d[aeiou]s?|la|le|te[nr]|bin|ibn|al|el|af|y)$/

export const PLACEHOLDER = new RegExp(
  `^(?:${anyOf(`(?:site_|super_?|web)?admin\\w* administra\\w+ webmaster root user\\d* authors? autor(?:.?in)? no_author unknown(?:_author)?
    anonym(?:ous)? unbekannt mon tue wed thu fri sat sun n/a none null undefined default guest gast staff editor test your_name name wordpress by von
    \\{\\{.*\\}\\} \\[.*\\] [\\da-f-]{16,} 管理员 管理人 佚名`)})$`,
  'iu',
)

/** A line that only says "Author", with the name on the next. */
export const AUTHOR_LABEL = new RegExp(
  `^(?:(?:about|meet) the author|über d(?:en|ie) autor(?:in)?|zu[mr] autor(?:in)?|${anyOf('authors? autor(?:in|en)? auteur')})(?::|$)`,
  'iu',
)

export const ORGANISATION =
  /\s(?:GmbH|AG|KG|e\. ?V\.?|Inc\.?|LLC|Ltd\.?|Corp(?:\.|oration)?|S\.?A\.?|B\.?V\.?|Media|Verlag|Group)(?:\s|$)|^(?:agencies|agenturen|publisher|redaktion)$/i
