import type { ViewReply, ViewRequest } from '../../src-solver/view/protocol'

export type Requester = (request: ViewRequest) => Promise<ViewReply>

/** Positions are in metres, with one entry per axis. */
export interface Markers {
  sources: { name: string; position: number[] }[]
  probes: { name: string; position: number[] }[]
  incident?: number[]
  /** The side of the mesh's box on which an infinite plane lies, such as `zmin`. */
  plane?: string
  /** The ends of the line along which the field is plotted. */
  line?: number[][]
}

export interface Highlight {
  kind: 'region' | 'boundary'
  name: string
}

/** What a click is for. `inspect` opens the element's card; `region` and `boundary` also colour the mesh by that. */
export type PickMode = 'inspect' | 'region' | 'boundary' | 'position'

export interface ViewportProps {
  request: Requester
  /** Changes when another case is opened, which starts from the usual view. */
  subject: number
  /** Raise after each `ViewService.setMesh`. */
  meshVersion: number
  /** The subject's own mesh has not come yet. */
  awaited?: boolean
  /** Raise after each `ViewService.setField`, and whenever a live field has moved on. */
  fieldVersion: number
  /** A solver is stepping, so frames are paced to spare it. */
  live: boolean
  dark: boolean
  markers: Markers
  /** In Pa. It steadies the automatic colour range. */
  incidentAmplitude?: number
  highlight?: Highlight
  pickMode: PickMode
}
