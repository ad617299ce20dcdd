/* After every solve MUMPS works out how large a file of its state would be, by comparing the names
 * of its several hundred members. That is an eighth of a small run's time. The answer goes only
 * into its statistics RINFO(7:8) and RINFOG(17:18), so this module leaves it out. */
__attribute__((visibility("default"))) void
skip_size_of_save(void) __asm__("__dmumps_save_restore_MOD_dmumps_compute_memory_save");

void skip_size_of_save(void)
{
}
