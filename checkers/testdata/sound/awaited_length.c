// flags: --strict
// What an interrupt or a task wrote is seen once its flag has been waited for.
void spawn(void (*task)(void *), void *argument);
static int received, produced, table[4];
static volatile int arrived, done;

void receive_handler(void) { received = 4; arrived = 1; }
static void producer(void *unused) { produced = 4; done = 1; }

int main(void)
{
    spawn(producer, 0);
    received = produced = 0;
    while (!arrived) {}
    table[received] = 1; // want `warning: .*table`
    while (!done) {}
    table[produced] = 1; // want `warning: .*table`
}
