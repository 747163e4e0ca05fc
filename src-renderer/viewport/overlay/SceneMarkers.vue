<script setup lang="ts">
import { computed } from 'vue'
import type { SceneInfo, Vector } from '../../../src-solver/view/protocol'
import { palette } from '../../theme'
import { tellingCut } from '../arrangement'
import { project, type Projection } from '../camera'
import type { Markers } from '../types'
import { centreOf, cross, dot, normalised, plus, times, toScene, unitVector } from '../vectors'
import PlaneMarker from './PlaneMarker.vue'
import { shortName } from './text'

const props = defineProps<{ info: SceneInfo; view: Projection; markers: Markers }>()

const SYMBOLS = {
  source: { fill: '#ffb000', path: 'M0,-8L2.4,-2.4L8,0L2.4,2.4L0,8L-2.4,2.4L-8,0L-2.4,-2.4Z' },
  probe: { fill: '#22c58b', path: 'M-4.5,0a4.5,4.5 0 1 0 9,0a4.5,4.5 0 1 0 -9,0' },
}
const ARROW_PIXELS = 46
const INK = '#1b2430'

/** Points of a dense array keep their symbols, but lose the names that would overlap. */
const points = computed(() => {
  const { info, view, markers } = props
  const named: number[][] = []
  return (['source', 'probe'] as const).flatMap((kind) =>
    markers[`${kind}s`].map(({ name, position }) => {
      const [x, y] = project(view, toScene(info, position))
      const text = shortName(name, 24)
      const width = 6.5 * text.length + 12
      const free = named.every(([left, top, right]) => Math.abs(top - y) > 13 || x > right || x + width < left)
      if (free) named.push([x, y, x + width])
      return { kind, x, y, text: free ? text : '' }
    }),
  )
})

const line = computed(() => props.markers.line?.map((end) => project(props.view, toScene(props.info, end))))

/** The point a `share` of the way from `start` to the mesh's box. */
function towardsBox(start: Vector, direction: Vector, share: number): Vector {
  const gaps = direction.map((x, axis) =>
    Math.abs(x) > 1e-9 ? (props.info.bounds[x > 0 ? 'max' : 'min'][axis] - start[axis]) / x : Infinity,
  )
  return plus(start, direction, share * Math.min(...gaps))
}

/** The arrow enters the box in the usual cut, beside the line through the body, where probes tend to be. */
const arrow = computed(() => {
  const { info, view, markers } = props
  const direction = markers.incident && normalised(markers.incident.slice(0, info.dimension))
  if (!direction) return undefined
  const across = cross(direction, info.dimension === 2 ? unitVector(2) : tellingCut(info, markers).normal)
  const beside = towardsBox(
    centreOf(info.body ?? info.bounds),
    times(across, across[1] + 2 * across[2] < 0 ? -1 : 1),
    0.7,
  )
  const [x, y] = project(view, towardsBox(beside, times(direction, -1), 0.94))
  const [right, up] = [dot(direction, view.right), dot(direction, view.up)]
  const length = ARROW_PIXELS * Math.hypot(right, up)
  const endOn = dot(direction, view.out) > 0 ? 'M-1,0h2' : 'M-4,-4L4,4M-4,4L4,-4'
  const path = length > 10 ? `M0,0H${length}m-8,-5l8,5l-8,5` : `M-8,0a8,8 0 1 0 16,0a8,8 0 1 0 -16,0${endOn}`
  const angle = (Math.atan2(-up, right) * 180) / Math.PI
  const label = { x: x + (ARROW_PIXELS * right) / 2, y: y + (up > 0.3 ? 13 : -14) }
  return { path, label, transform: `translate(${x} ${y}) rotate(${angle})` }
})
</script>

<template>
  <g data-testid="markers" :fill="palette().text" font-weight="500">
    <PlaneMarker v-if="markers.plane" :info :view :side="markers.plane" />
    <g v-if="line" data-marker="line" fill="none" stroke-linecap="round">
      <path :d="`M${line.join('L')}`" stroke="#ffffff" stroke-width="4" />
      <path :d="`M${line.join('L')}`" :stroke="INK" stroke-width="1.5" stroke-dasharray="6 4" />
      <circle :cx="line[0][0]" :cy="line[0][1]" r="3.5" :fill="INK" stroke="#ffffff" stroke-width="1" />
    </g>
    <g v-if="arrow" data-marker="incident">
      <g :transform="arrow.transform" fill="none" stroke-linecap="round">
        <path :d="arrow.path" stroke="#ffffff" stroke-width="5" />
        <path :d="arrow.path" :stroke="INK" stroke-width="2" />
      </g>
      <text v-bind="arrow.label" text-anchor="middle">incident</text>
    </g>
    <g
      v-for="({ kind, x, y, text }, index) in points"
      :key="index"
      :transform="`translate(${x} ${y})`"
      :data-marker="kind"
    >
      <path :d="SYMBOLS[kind].path" :fill="SYMBOLS[kind].fill" :stroke="INK" stroke-width="1.2" />
      <text x="9" y="-9">{{ text }}</text>
    </g>
  </g>
</template>
