<script setup lang="ts">
import { NAlert, NButton, NModal } from 'naive-ui'
import { useMessages } from '../stores/messages'

const messages = useMessages()
const vFocus = {
  mounted: (element: HTMLElement, { value }: { value: boolean }) => value && setTimeout(() => element.focus()),
}
</script>

<template>
  <div class="stack notices">
    <NAlert
      v-for="{ id, type, title, text } in messages.alerts"
      :key="id"
      :type
      :title
      closable
      data-testid="notice"
      @close="messages.dismiss(id)"
    >
      {{ text }}
    </NAlert>
  </div>
  <NModal
    v-if="messages.question"
    :key="messages.question.title"
    show
    preset="card"
    :aria-label="messages.question.title"
    :title="messages.question.title"
    :closable="false"
    :mask-closable="false"
    :auto-focus="false"
    :close-on-esc="!messages.question.forced"
    transform-origin="center"
    style="width: 460px; overflow-wrap: anywhere"
    @esc="messages.question.forced || messages.question.answer()"
  >
    {{ messages.question.text }}
    <template #footer>
      <div class="row">
        <NButton v-if="!messages.question.forced" @click="messages.question.answer()">Cancel</NButton>
        <span class="grow" />
        <NButton
          v-for="(answer, index) in messages.question.answers"
          :key="answer"
          v-focus="index === messages.question.answers.length - 1"
          :type="index === messages.question.answers.length - 1 ? 'primary' : 'default'"
          @click="messages.question.answer(answer)"
        >
          {{ answer }}
        </NButton>
      </div>
    </template>
  </NModal>
</template>

<style scoped>
.notices {
  position: fixed;
  right: 16px;
  bottom: 40px;
  z-index: 100;
  width: 420px;
  overflow-wrap: anywhere;
  user-select: text;
}
.notices > * {
  background: var(--surface);
  box-shadow: 0 4px 18px #0004;
}
.notices :deep(.n-alert-body .n-alert-body__title) {
  font-size: 14px;
}
</style>
