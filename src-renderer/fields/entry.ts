import { computed, type ComputedRef } from 'vue'
import type { Key } from '../case/keys'
import { useTyped } from '../stores/typed'
import { hasUnit, type Reading } from '../typing/numbers'

export interface TypedValue<Value> {
  key: Key
  value: Value
  /** The value in SI units. */
  plain: string
  read(text: string): Reading<Value>
  set(value: Value): unknown
}

/** The attributes of a TextInput. */
interface Entry {
  text: string
  ownUnit: boolean
  onCommit(text: string): void
  onRevert(): void
}

/** Shows a value as it was typed. Text that cannot be read leaves the value alone, and is a problem of the case. */
export function entryOf<Value>({ key, value, plain, read, set }: TypedValue<Value>): Entry {
  const typed = useTyped()
  const spelling = typed.spellingAt(key) ?? ''
  const spelled = read(spelling)
  const stillTrue = 'value' in spelled && JSON.stringify(spelled.value) === JSON.stringify(value)
  const text = typed.rejectionAt(key)?.text ?? (stillTrue ? spelling : plain)
  return {
    text,
    ownUnit: hasUnit(text),
    onCommit(entered) {
      const reading = read(entered)
      if ('complaint' in reading) return typed.reject(key, entered, reading.complaint)
      typed.accept(key, reading.text)
      set(reading.value)
    },
    onRevert: () => typed.accept(key),
  }
}

export const useEntry = <Value>(of: () => TypedValue<Value>): ComputedRef<Entry> => computed(() => entryOf(of()))
