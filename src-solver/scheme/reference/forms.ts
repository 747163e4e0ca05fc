/**
 * Every form tests with ℓ_q and sums over the nodes r on the grid lines through q:
 *
 *   R_q = Σ_axes Σ_r volume(q, r) + Σ_faces (F* − share · F̃·n̂) w
 *
 * Each volume term is linear in Ã and in U, so it is written here for one entry of Ã and the variable it multiplies.
 */
export interface NodePair {
  /** w_q ℓ′_r(s_q) */
  forward: number
  /** w_r ℓ′_q(s_r) */
  backward: number
  /** The entry of the contravariant matrix Ã = Σ Ja_n A_n, at q and at r. */
  aq: number
  ar: number
  uq: number
  ur: number
  /** Whether the adjoint form takes this equation as a divergence. */
  divergence: boolean
}

interface Form {
  volume(pair: NodePair): number
  share: number
}

export const FORMS = {
  /** −½ {⟨U, ∇·F̃ᵀ(φ)⟩ + ⟨F̃(U), ∇φ⟩} */
  weak: { volume: ({ backward, aq, ar, ur }) => (-backward * (aq * ur + ar * ur)) / 2, share: 0 },
  /** ½ {⟨∇U, F̃ᵀ(φ)⟩ + ⟨∇·F̃(U), φ⟩} */
  strong: { volume: ({ forward, aq, ar, ur }) => (forward * (aq * ur + ar * ur)) / 2, share: 1 },
  /** ½ {⟨∇U, F̃ᵀ(φ)⟩ − ⟨F̃(U), ∇φ⟩} */
  'directly-stable': {
    volume: ({ forward, backward, aq, ar, ur }) => (forward * aq * ur - backward * ar * ur) / 2,
    share: 1 / 2,
  },
  /** ⟨𝔻·F̃#, φ⟩, with F̃# = {{Ã}}{{U}} */
  'two-point': { volume: ({ forward, aq, ar, uq, ur }) => 2 * forward * ((aq + ar) / 2) * ((uq + ur) / 2), share: 1 },
  /** ⟨∇·F̃(U), φ⟩ for the pressure and ⟨∇U, F̃ᵀ(φ)⟩ for the velocity. Not in the paper. */
  adjoint: { volume: ({ forward, aq, ar, ur, divergence }) => forward * (divergence ? ar : aq) * ur, share: 1 },
} satisfies Record<string, Form>

export type FormName = keyof typeof FORMS
