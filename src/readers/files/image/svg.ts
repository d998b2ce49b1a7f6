import { lacksEndTag, throwIfTruncated } from '../bytes/truncation.ts'
import type { XmlElement } from '../containers/xml.ts'
import { parseXmp } from '../containers/xmp.ts'
import { type FileJob, fillMissing } from '../facts.ts'

const PIXELS_PER_UNIT: Record<string, number> = {
  px: 1,
  pt: 4 / 3,
  pc: 16,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
  em: 16,
}

function toPixels(length = ''): number | undefined {
  const [, amount, unit = 'px'] = /^([\d.]+(?:e[+-]?\d+)?)(px|pt|pc|mm|cm|in|em)?$/.exec(length.trim()) ?? []
  return Number(amount) * (PIXELS_PER_UNIT[unit] ?? 1) || undefined
}

/** A missing width or height is derived from the other one and the `viewBox`. */
function dimensionsOf({ attributes }: XmlElement): (number | undefined)[] {
  const [width, height] = [toPixels(attributes.width), toPixels(attributes.height)]
  const [, , boxWidth, boxHeight] =
    attributes.viewbox
      ?.trim()
      .split(/[\s,]+/, 4)
      .map(Number) ?? []
  if ((width && height) || !boxWidth || !boxHeight) return [width, height]
  const scale = width ? width / boxWidth : height ? height / boxHeight : 1
  return [boxWidth * scale, boxHeight * scale]
}

export async function readSvg(job: FileJob, root: XmlElement, text: string): Promise<void> {
  const { facts } = job
  facts.mime = 'image/svg+xml'
  const [width, height] = dimensionsOf(root).map((side) =>
    side && side > 0 && side < 1e9 ? Math.round(side) : undefined,
  )
  // Inkscape stores metadata as a Creative Commons work, and Illustrator stores it as XMP.
  const work = root.all('metadata')[0]?.descendants.find(({ name }) => name === 'cc:work')
  fillMissing(
    facts,
    { width, height, title: root.first('title'), description: root.first('desc') },
    {
      title: work?.first('dc:title'),
      description: work?.first('dc:description'),
      authors: work?.texts('dc:creator'),
      published: work?.first('dc:date'),
      keywords: work?.all('dc:subject')[0]?.children[0]?.texts('rdf:li'),
    },
    root.all('metadata').length > 0 ? parseXmp(text) : {},
  )
  const isClosed = text.includes(`</${root.name}`) || (root.content.length === 0 && text.trimEnd().endsWith('/>'))
  if (!isClosed) await throwIfTruncated(job, lacksEndTag(root.name))
}
