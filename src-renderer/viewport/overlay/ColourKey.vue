<script setup lang="ts">
import { ticks } from 'd3-array'
import { computed, useId } from 'vue'
import { css } from '../../../src-solver/figures/colour-maps'
import { formatNumber } from '../../format'
import { palette } from '../../theme'
import { MARGINS, type Size } from '../camera'
import type { Scale } from '../scales'
import { shortName } from './text'

/** The colour bar or legend, with a `caption` under it. */
const props = defineProps<{ scale: Scale; size: Size; caption?: string }>()

const WIDTH = MARGINS.right - 20
const ROW = 18
const STOPS = Array.from({ length: 25 }, (_, stop) => stop / 24)
const gradient = useId()

const room = computed(() => Math.max(3 * ROW, props.size.height - 110))
const bar = computed(() => {
  if (!props.scale.bar) return undefined
  const { range, unit, map } = props.scale.bar
  const [min, max] = range
  const [top, height] = [unit ? 48 : 34, Math.min(room.value, 240)]
  const yOf = (value: number): number => top + (height * (max - value)) / (max - min)
  const inner = ticks(min, max, height / 48).filter(
    (value) => Math.min(yOf(value) - top, top + height - yOf(value)) > 14,
  )
  const marks = [max, ...inner.reverse(), min].map((value) => ({
    y: yOf(value),
    text: formatNumber(value).replace('-', '−'),
  }))
  return { top, height, unit, map, marks }
})
const listTop = computed(() => (bar.value ? bar.value.top + bar.value.height + 22 : 36))
const entries = computed(() => {
  const all = props.scale.entries
  const rows = Math.floor(room.value / ROW) + 2
  return all.length <= rows
    ? all
    : [...all.slice(0, rows - 1), { name: `${all.length - rows + 1} more`, colour: undefined }]
})
const bottom = computed(() => listTop.value + ROW * entries.value.length)
</script>

<template>
  <g
    data-testid="colour-key"
    :transform="`translate(${size.width - WIDTH - 6} 6)`"
    :fill="palette().text"
    stroke="none"
  >
    <rect :width="WIDTH" :height="bottom + (caption ? 14 : -4)" rx="6" :fill="palette().surface" opacity="0.85" />
    <text
      x="8"
      y="15"
      font-weight="600"
      data-testid="colour-title"
      :textLength="scale.title.length > 18 ? WIDTH - 12 : undefined"
      lengthAdjust="spacingAndGlyphs"
      >{{ scale.title }}</text
    >
    <template v-if="bar">
      <linearGradient :id="gradient" x1="0" y1="1" x2="0" y2="0">
        <stop v-for="stop in STOPS" :key="stop" :offset="stop" :stop-color="css(bar.map(stop))" />
      </linearGradient>
      <text x="8" y="31" :fill="palette().muted" data-testid="colour-unit">{{ bar.unit }}</text>
      <rect
        x="8"
        :y="bar.top"
        width="14"
        :height="bar.height"
        :fill="`url(#${gradient})`"
        :stroke="palette().line"
        stroke-width="1"
      />
      <g v-for="({ y, text }, index) in bar.marks" :key="index" data-testid="colour-tick">
        <path :d="`M22,${y}h4`" :stroke="palette().muted" stroke-width="1" />
        <text x="30" :y>{{ text }}</text>
      </g>
    </template>
    <g
      v-for="({ name, colour }, index) in entries"
      :key="index"
      :transform="`translate(8 ${listTop + ROW * index})`"
      data-testid="legend-entry"
    >
      <rect v-if="colour" y="-6" width="12" height="12" rx="2" :fill="css(colour)" />
      <text x="18">{{ shortName(name, 16) }}</text>
    </g>
    <text v-if="caption" x="8" :y="bottom" data-testid="field-time">{{ caption }}</text>
  </g>
</template>
