/* Batch jobs, from the input queue through a control point to the output queue. */
#ifndef NOS_KERNEL_SERVICES_BATCH_H
#define NOS_KERNEL_SERVICES_BATCH_H

void batch_task(int control_point);

#endif
