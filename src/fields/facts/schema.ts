import { type Fact, type FactName, type FactValues, factsOf } from '../../model/facts.ts'
import type { Thing } from '../../readers/html/metadata/schema.ts'
import { parseDate } from '../../text/dates/find.ts'
import { parseCount, parseDecimal } from '../../text/numbers.ts'

const DEFAULT_SCALE = 5
const DURATION = /^P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.\d+)?S)?)?$/i
const FACT_BY_ACTION: Record<string, FactName | undefined> = {
  LikeAction: 'likes',
  CommentAction: 'comments',
  ReplyAction: 'replies',
  ShareAction: 'reposts',
  WatchAction: 'views',
  ViewAction: 'views',
  FollowAction: 'followers',
}

/** Returns the first count that is not 0, because sites write 0 when they do not keep a count. */
const nonZeroCount = (thing: Thing, ...properties: string[]): number | undefined =>
  properties.map((property) => parseCount(thing.text(property))).find(Boolean)

function ratingOf(thing: Thing): Fact[] {
  const [rating] = thing.things('aggregateRating')
  if (!rating) return []
  const written = rating.text('ratingValue') ?? ''
  const value = Number(/^\d+\.\d+$/.test(written) ? written : parseDecimal(written))
  const scale = nonZeroCount(rating, 'bestRating') ?? [DEFAULT_SCALE, 10].find((best) => value <= best) ?? 100
  if (!(value > 0 && value <= scale)) return []
  const label = scale === DEFAULT_SCALE ? 'Rating' : `Rating out of ${scale}`
  return [
    { name: 'rating', label, value: Math.round(value * 100) / 100 },
    ...factsOf({ ratings: nonZeroCount(rating, 'ratingCount', 'reviewCount') }),
  ]
}

function parseMinutes(duration: string | undefined): number {
  const [, days = 0, hours = 0, minutes = 0, seconds = 0] = DURATION.exec(duration?.trim().slice(0, 40) ?? '') ?? []
  return Math.round((+days * 24 + +hours) * 60 + +minutes + +seconds / 60)
}

function recipeFacts(thing: Thing): FactValues {
  const [total, preparing, cooking] = ['totalTime', 'prepTime', 'cookTime'].map((name) =>
    parseMinutes(thing.text(name)),
  )
  const minutes = total || (preparing ?? 0) + (cooking ?? 0)
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60]
  const servings = thing.text('recipeYield')?.trim()
  return {
    time: [hours && `${hours} h`, rest && `${rest} min`].filter(Boolean).join(' '),
    servings: /^\d+$/.test(servings ?? '') ? Number(servings) : servings,
  }
}

function eventFacts(thing: Thing): FactValues {
  const [location] = thing.values('location')
  const starts = parseDate(thing.text('startDate')?.slice(0, 100) ?? '')
  if (typeof location !== 'object') return { starts, place: location }
  if (location.is(/^VirtualLocation$/)) return { starts, place: 'Online' }
  const town = location.things('address')[0]?.text('addressLocality')
  const name = location.text('name') ?? location.text('address')
  return { starts, place: [name, town && !name?.includes(town) && town].filter(Boolean).join(', ') }
}

function countersOf(thing: Thing): FactValues {
  const counters = thing.things('interactionStatistic').flatMap((counter) => {
    const [action] = counter.values('interactionType')
    const name = FACT_BY_ACTION[(typeof action === 'object' ? action.types[0] : action?.split('/').at(-1)) ?? '']
    return typeof name === 'string' ? [[name, nonZeroCount(counter, 'userInteractionCount')]] : []
  })
  return Object.fromEntries(counters)
}

/** Returns the facts in the schema.org item that a page is about. */
export function factsOfThing(thing: Thing): Fact[] {
  const owner = thing.is(/^ProfilePage$/) ? thing.things('mainEntity')[0] : undefined
  const isQuestion = thing.is(/^Question$/)
  const counters = countersOf(owner ?? thing)
  // Some sites state the same number as answers, replies and comments, so it is reported only once.
  const comments =
    isQuestion || counters.replies ? undefined : (counters.comments ?? nonZeroCount(thing, 'commentCount'))
  return [
    ...factsOf(thing.is(/Event$/) ? eventFacts(thing) : thing.is(/^(?:Recipe|HowTo)$/) ? recipeFacts(thing) : {}),
    ...ratingOf(thing),
    ...factsOf({
      brand: thing.names('brand')[0],
      score: isQuestion ? parseCount(thing.text('upvoteCount')) : undefined,
      answers: isQuestion ? parseCount(thing.text('answerCount')) : undefined,
      views: nonZeroCount(thing, 'interactionCount'),
      ...counters,
      comments,
    }),
  ]
}
