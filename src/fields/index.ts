import type { FieldName, FieldValues } from '../model/preview.ts'
import type { Fields } from '../readers/evidence.ts'
import { audio } from './audio.ts'
import { authorUrl } from './author-url.ts'
import { authors } from './authors.ts'
import { canonical } from './canonical.ts'
import { description } from './description.ts'
import { embed } from './embed.ts'
import { facts } from './facts.ts'
import { fediverse } from './fediverse.ts'
import { feeds } from './feeds.ts'
import { type Field, listCandidates } from './field.ts'
import { icon } from './icon.ts'
import { image } from './image.ts'
import { keywords } from './keywords.ts'
import { kind } from './kind.ts'
import { lang } from './lang.ts'
import { modified } from './modified.ts'
import { post } from './post.ts'
import { product } from './product.ts'
import { published } from './published.ts'
import { sensitive } from './sensitive.ts'
import { areSettled } from './shared/early-stop.ts'
import { siteName } from './site-name.ts'
import { snippet } from './snippet.ts'
import { themeColor } from './theme-color.ts'
import { title } from './title.ts'
import { type } from './type.ts'
import { video } from './video.ts'

const FIELDS: { [Name in FieldName]: Field<FieldValues[Name]> } = {
  canonical,
  kind,
  type,
  title,
  description,
  siteName,
  authors,
  authorUrl,
  published,
  modified,
  lang,
  keywords,
  themeColor,
  image,
  icon,
  video,
  audio,
  embed,
  feeds,
  product,
  facts,
  sensitive,
  fediverse,
  post,
  snippet,
}

export const fields: Fields = {
  candidates: (name, evidence) => listCandidates(name, FIELDS[name], evidence),
  clean: (name, value, evidence) => FIELDS[name].clean(value, evidence),
  areSettled: (evidence) => areSettled(FIELDS, evidence),
}
