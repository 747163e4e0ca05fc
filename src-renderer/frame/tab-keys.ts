const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }

/** For the keydown of a tab list: arrow keys move among its tabs. */
export function moveAmongTabs(event: KeyboardEvent): void {
  if (!Object.hasOwn(STEPS, event.key)) return
  event.preventDefault()
  const tabs = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('[role=tab]')]
  const next = tabs.at((tabs.indexOf(event.target as HTMLElement) + STEPS[event.key]) % tabs.length)
  next?.focus()
  next?.click()
}
