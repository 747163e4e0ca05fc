/** Labels by value, each with an optional line that explains it. */
export type Choices<Value extends string = string> = Record<Value, string | [label: string, hint: string]>

export function labelOf(choice: Choices[string]): string {
  return typeof choice === 'string' ? choice : choice[0]
}

export const namedChoices = (names: string[]): Choices => Object.fromEntries(names.map((name) => [name, name]))
