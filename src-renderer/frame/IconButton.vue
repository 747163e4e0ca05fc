<script setup lang="ts">
import { NButton } from 'naive-ui'
import type { Component } from 'vue'

withDefaults(defineProps<{ icon: Component; label: string; pressed?: boolean }>(), { pressed: undefined })
</script>

<template>
  <NButton
    class="icon-button"
    size="small"
    :quaternary="!pressed"
    :type="pressed ? 'primary' : 'default'"
    :title="label"
    :aria-label="label"
    :aria-pressed="pressed"
  >
    <component :is="icon" :size="16" />
  </NButton>
</template>

<style scoped>
.icon-button {
  flex: none;
  width: 28px;
  padding: 0;
}
</style>
