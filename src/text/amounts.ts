/** Formats a size in decimal units, such as `2.4 MB`. */
export function formatSize(bytes: number): string {
  // The extra 0.05% moves a size that would round to `1000 kB` up to `1 MB`.
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes + bytes / 2000, 1)) / 3))
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['B', 'kB', 'MB', 'GB'][power]}`
}

/** Formats a duration as `3:07` or `1:02:03`. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds)
  const parts = [whole / 3600, (whole / 60) % 60, whole % 60].map((part) => String(Math.floor(part)).padStart(2, '0'))
  return parts.join(':').replace(/^(?:00:)?0?/, '')
}
