// Nothing sets armed, so the read is no certain defect, though it is outside whenever it is reached.
static unsigned armed;
static unsigned char slot = 9, table[8];
int sum;

void UART0_IRQHandler(void)
{
    if (armed == 1) {
        sum += table[slot]; // want `warning: UART0_IRQHandler reads 2 elements past the end of table`
        armed = 0;
    }
}
