<script setup lang="ts">
import { FolderOpen, Trash2, Undo2 } from 'lucide-vue-next'
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { percent } from '../../src-solver/figures/error-facts'
import { changesBetween } from '../../src-solver/figures/settings'
import { sweptAxis } from '../../src-solver/figures/sweep-table'
import type { ListedRun } from '../../src-solver/hosts/protocol'
import { inBrief, isRunOf } from '../case/compare'
import TextInput from '../fields/TextInput.vue'
import IconButton from '../frame/IconButton.vue'
import { shell } from '../links/shell'
import { compareRun, deleteRun, openRun, renameRun, restoreSetUp, resumeRun } from '../run-actions'
import { useDocument } from '../stores/document'
import { useMessages } from '../stores/messages'
import { useResults } from '../stores/results'
import { useRun } from '../stores/run'
import { useSweep } from '../stores/sweep'

const STATES = { complete: 'Complete', stopped: 'Stopped', failed: 'Failed', running: 'Running' }
const TONES = { complete: 'good', stopped: 'warning', failed: 'error', running: 'accent' }

/** `before` is the last one of its kind before it. */
const props = defineProps<{ entry: ListedRun; before?: ListedRun }>()
const document = useDocument()
const messages = useMessages()
const results = useResults()
const run = useRun()
const sweep = useSweep()

const date = computed(() =>
  new Date(props.entry.date).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' }),
)
const inView = computed(() => props.entry.folder === (props.entry.sweep ? sweep.folder : results.folder))
const current = computed(() => props.entry.case && isRunOf(props.entry.case, document.draft as Case))
const standing = computed(() => {
  const [changed] = props.entry.changedFiles ?? []
  if (changed) return `Of an earlier ${changed}`
  return current.value ? 'Of the case as it stands' : 'Of another set-up'
})
const occupied = computed(() => (props.entry.sweep ? sweep.active : run.active))
const locked = computed(() => run.active || sweep.active)
const changes = computed(() =>
  props.entry.case && props.before?.case ? changesBetween(props.before.case, props.entry.case) : undefined,
)
const story = computed(() => {
  const { sweep: swept, unreadable } = props.entry
  const changed = changes.value && (inBrief(changes.value) || (swept ? '' : 'Nothing'))
  if (!swept) return unreadable ?? changed ?? 'The first run'
  return [`Sweep of ${swept.axes.map(({ key }) => sweptAxis(key).name).join(' and ')}`, changed]
    .filter(Boolean)
    .join('. ')
})

const act = (action: (entry: ListedRun) => unknown): unknown =>
  messages.attempt('That did not work', async () => action(props.entry))
</script>

<template>
  <tr :class="{ shown: inView }" :data-run="entry.name">
    <td class="text">
      <TextInput
        class="name"
        :text="entry.name"
        label="Name"
        :title="entry.folder"
        @commit="act((own) => renameRun(own, $event))"
      />
    </td>
    <td class="text whole">{{ date }}</td>
    <td class="text whole">
      <span :style="{ color: `var(--${TONES[entry.state]})` }">{{ STATES[entry.state] }}</span>
      <span v-if="entry.sweep">, {{ entry.sweep.complete }} of {{ entry.sweep.count }}</span>
      <div v-if="entry.case" class="hint">{{ standing }}</div>
    </td>
    <td class="text" :class="{ problem: entry.unreadable }" :title="changes?.join('\n')">{{ story }}</td>
    <td :class="{ muted: entry.error === undefined }">
      {{ entry.error === undefined ? 'Not checked' : percent(entry.error) }}
    </td>
    <td>
      <div class="row actions">
        <NButton v-if="entry.resumable" size="small" :disabled="locked" @click="act(resumeRun)">Resume</NButton>
        <NButton
          v-if="entry.case && !entry.sweep && !inView"
          size="small"
          title="With the run that is in view"
          :disabled="!results.solved"
          @click="act(compareRun)"
          >Compare</NButton
        >
        <span v-if="inView && !entry.sweep" class="muted">In view</span>
        <NButton size="small" :disabled="!entry.case || occupied" @click="act(openRun)">Open</NButton>
        <IconButton
          :icon="Undo2"
          label="Give the case this set-up"
          :disabled="!entry.case || (current && !entry.sweep) || locked"
          @click="entry.case && restoreSetUp(entry.case, entry.sweep?.axes)"
        />
        <IconButton :icon="FolderOpen" label="Show the folder" @click="shell('reveal', { path: entry.folder })" />
        <IconButton
          :icon="Trash2"
          label="Delete"
          :disabled="locked || entry.state === 'running'"
          @click="act(deleteRun)"
        />
      </div>
    </td>
  </tr>
</template>

<style scoped>
.shown {
  background: var(--raised);
}
.whole {
  white-space: nowrap;
}
.name {
  font-weight: 500;
}
.actions {
  justify-content: flex-end;
  gap: 4px;
  white-space: nowrap;
}
.actions > span {
  padding: 0 14px;
}
</style>
