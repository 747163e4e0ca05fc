/** A WebAssembly expression in folded text form. */
export type Expression = string

export const int = (value: number): Expression => `(i32.const ${value})`
export const plus = (a: Expression, b: Expression | number): Expression =>
  `(i32.add ${a} ${typeof b === 'number' ? int(b) : b})`
export const times = (a: Expression, factor: number): Expression => `(i32.mul ${a} ${int(factor)})`
export const loadInt = (address: Expression, offset: number = 0): Expression => `(i32.load offset=${offset} ${address})`

export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index)

/** The body of one function, written statement by statement. Its parameters are all i32. */
export class Code {
  readonly locals: ('v128' | 'i32')[] = []
  private readonly statements: string[] = []

  constructor(
    readonly name: string,
    readonly parameterCount: number,
  ) {}

  get parameters(): Expression[] {
    return range(this.parameterCount).map((index) => `(local.get ${index})`)
  }

  emit(statement: string): void {
    this.statements.push(statement)
  }

  /** Evaluates `value` here, into a new variable. */
  let(value: Expression, type: 'v128' | 'i32' = 'v128'): Expression {
    const variable = `(local.get ${this.parameterCount + this.locals.length})`
    this.locals.push(type)
    this.set(variable, value)
    return variable
  }

  integer(value: Expression): Expression {
    return this.let(value, 'i32')
  }

  set(variable: Expression, value: Expression): void {
    this.emit(`${variable.replace('get', 'set').slice(0, -1)} ${value})`)
  }

  advance(variable: Expression, step: number): void {
    this.set(variable, plus(variable, step))
  }

  /** Runs `body` one or more times. */
  repeat(count: Expression | number, body: () => void): void {
    if (count === 1) return body()
    const left = this.integer(typeof count === 'number' ? int(count) : count)
    this.emit('(loop')
    body()
    this.advance(left, -1)
    this.emit(`(br_if 0 ${left}))`)
  }

  while(condition: Expression, body: () => void): void {
    this.emit(`(loop (if ${condition} (then`)
    body()
    this.emit('(br 1))))')
  }

  if(condition: Expression, then: () => void, otherwise?: () => void): void {
    this.emit(`(if ${condition} (then`)
    then()
    if (otherwise) this.emit(') (else')
    otherwise?.()
    this.emit('))')
  }

  get body(): string {
    return this.statements.join('\n')
  }
}
