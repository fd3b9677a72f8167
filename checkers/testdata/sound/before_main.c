// flags: --strict
// What calls main may change a global first.
static int mode, handlers[4];

int main(void) { return handlers[mode]; } // want `(warning|error): .*handlers`

void boot(int reason)
{
    mode = 4;
    main();
}
