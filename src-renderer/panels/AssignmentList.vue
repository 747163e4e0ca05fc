<script setup lang="ts">
import { ChevronDown, ChevronRight } from 'lucide-vue-next'
import { NButton, NInput } from 'naive-ui'
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue'
import { startsWith } from '../case/keys'
import KeyProblems from '../fields/KeyProblems.vue'
import { useDocument } from '../stores/document'
import { useLayout } from '../stores/layout'
import { useModel } from '../stores/model'

const FILTER_FROM = 12
const MOST_SHOWN = 200

/** The regions or the boundaries of the mesh, with `*` for the rest. The slot edits the one that is open. */
const props = defineProps<{
  table: 'materials' | 'boundaries'
  names: string[]
  restLabel: string
  /** What a name has been given, in a word or two. */
  summary: (name: string) => string
}>()
const document = useDocument()
const layout = useLayout()
const model = useModel()
const filter = ref('')
const list = useTemplateRef('list')

const assigned = computed(() => Object.keys(document.draft?.[props.table] ?? {}))
const rows = computed(() => [...new Set([...props.names, ...assigned.value.filter((name) => name !== '*'), '*'])])
const matching = computed(() => rows.value.filter((name) => name.toLowerCase().includes(filter.value.toLowerCase())))
const shown = computed(() => {
  const listed = new Set([...matching.value.slice(0, MOST_SHOWN), '*', layout.selected])
  return rows.value.filter((name) => listed.has(name))
})
const isFaulty = (name: string): boolean =>
  model.problems.some(({ key }) => key && startsWith(key, [props.table, name]))
const isStray = (name: string): boolean => name !== '*' && model.info !== undefined && !props.names.includes(name)

if (rows.value.length === 1) layout.selected = '*'
// A lone region needs no choosing.
else if (props.table === 'materials' && rows.value.length === 2)
  layout.selected ??= assigned.value.includes(rows.value[0]) ? rows.value[0] : '*'
watch(
  () => layout.selected,
  () => nextTick(() => list.value?.querySelector('.open')?.scrollIntoView({ block: 'nearest' })),
)
</script>

<template>
  <KeyProblems :at="[table]" />
  <NInput v-if="rows.length > FILTER_FROM" v-model:value="filter" size="small" clearable placeholder="Filter by name" />
  <ul ref="list">
    <li v-for="name in shown" :key="name" :class="{ open: layout.selected === name }">
      <button
        class="plain row"
        :aria-expanded="layout.selected === name"
        @click="layout.selected = layout.selected === name ? undefined : name"
      >
        <component :is="layout.selected === name ? ChevronDown : ChevronRight" :size="14" class="muted" />
        <span class="grow clipped name" :class="{ faulty: isFaulty(name) }" :title="name">{{
          name === '*' ? restLabel : name
        }}</span>
        <span class="clipped summary" :class="{ muted: !assigned.includes(name) }">{{ summary(name) }}</span>
      </button>
      <div v-if="layout.selected === name" class="stack editor">
        <slot :entry="name" />
        <NButton v-if="isStray(name)" size="small" @click="document.set([table, name], undefined)"
          >Remove: not in this mesh</NButton
        >
      </div>
    </li>
  </ul>
  <p v-if="matching.length > MOST_SHOWN" class="hint">
    Only the first {{ MOST_SHOWN }} are listed. Filter to find others.
  </p>
</template>

<style scoped>
ul {
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 7px;
}
li + li {
  border-top: 1px solid var(--line);
}
li.open,
li:hover {
  background: var(--raised);
}
li > button.plain {
  gap: 4px;
  width: 100%;
  height: 34px;
  padding: 0 10px 0 6px;
}
svg {
  flex: none;
}
.name {
  font-weight: 500;
}
.faulty {
  color: var(--error);
}
.summary {
  max-width: 45%;
}
.editor {
  padding: 2px 10px 10px;
}
</style>
