import type { ViewReply, ViewRequest } from '../../src-solver/view/protocol'

export type Requester = (request: ViewRequest) => Promise<ViewReply>

/** Positions are in metres, with one entry per axis. */
export interface Markers {
  sources: { name: string; position: number[] }[]
  probes: { name: string; position: number[] }[]
  incident?: number[]
}

export interface Highlight {
  kind: 'region' | 'boundary'
  name: string
}

/** What a click is for. `inspect` opens the element's card; `region` and `boundary` also colour the mesh by that. */
export type PickMode = 'inspect' | 'region' | 'boundary' | 'position'
