import type { DeliveryMessage } from "@waybill/contracts";

/** The most bytes of bodies, and again of stored snapshots, that are in memory at once. One delivery may exceed it. */
export const GROUP_BYTES = 4 * 1024 * 1024;

export class GroupTooLarge extends Error {
  override readonly name = "GroupTooLarge";
}

/** In order of arrival, and each message once: the queue may hand over one twice in a batch. */
export function groupsOf(messages: DeliveryMessage[]): DeliveryMessage[][] {
  const distinct = new Map(messages.map((message) => [message.envelope.id, message]));
  const groups: DeliveryMessage[][] = [];
  let room = -1;
  for (const message of [...distinct.values()].sort((a, b) => a.envelope.receivedAt - b.envelope.receivedAt)) {
    if (message.envelope.size > room) {
      groups.push([]);
      room = GROUP_BYTES;
    }
    groups.at(-1)?.push(message);
    room -= message.envelope.size;
  }
  return groups;
}

export function halvesOf<Item>(group: Item[]): Item[][] {
  const half = Math.ceil(group.length / 2);
  return [group.slice(0, half), group.slice(half)];
}
