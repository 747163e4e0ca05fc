/** Watches the field between steps. */
export interface Observer {
  /** Everything that it has gathered, by name. A checkpoint saves these arrays and fills them again. */
  memory: Record<string, Float64Array>
  observe(step: number, time: number): void
  /** Writes its results at the end of a complete run. */
  write?(out: string, time: number): void
}
