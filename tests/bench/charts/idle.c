/* A machine that does nothing, to count the driver's own instructions. INIT and SEND are names. */
void INIT(void *machine) {
    (void)machine;
}

void SEND(void *machine, int input) {
    (void)machine;
    (void)input;
}
