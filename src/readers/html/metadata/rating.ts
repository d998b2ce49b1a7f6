const ADULT = /^\s*(?:adult|RTA-5042-1996-1400-1577-RTA)\s*$/i

/** Whether a `rating` tag or header marks its page as for adults. */
export const isAdultRating = (rating: string): boolean => ADULT.test(rating)
