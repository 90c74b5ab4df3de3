import { client } from '../../app/client.ts';
import { hasCode, type MediaRequest, type NewRequest } from '../../client/index.ts';
import { toast } from '../../components/toast.tsx';
import { type Load, useLoad } from '../../hooks/use-load.ts';
import { useReturnToTab } from '../../hooks/use-return-to-tab.ts';

export interface Requests {
  list: Load<MediaRequest[]>;
  /** Both resolve once the list shows the change. */
  add(wish: NewRequest): Promise<void>;
  withdraw(request: MediaRequest): Promise<void>;
}

async function fetchRequests(): Promise<MediaRequest[]> {
  return (await client.media.requests()).requests;
}

export function useRequests(): Requests {
  const list = useLoad(fetchRequests);
  useReturnToTab(list.reload);

  return {
    list,
    async add(wish) {
      const { success, message } = await client.media.request(wish);
      await list.reload();
      toast(message, success ? 'good' : 'neutral');
    },
    async withdraw(request) {
      const { message } = await client.media.withdraw(request).catch((error: unknown) => {
        if (!hasCode(error, 'not_found')) throw error;
        return { message: `“${request.title}” was already withdrawn.` };
      });
      await list.reload();
      toast(message);
    },
  };
}
