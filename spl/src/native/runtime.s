# SPL's run-time support for x86_64 Linux. `cc prog.s -o prog` links a file that includes it.
#
# Memory
#   Frames have ECO32's layout, in words of 4 bytes, and lie in a region of 64 MiB. An SPL address
#   is an offset into that region, so it fits a word. Return addresses, saved frame pointers and
#   spilled temporaries go on the native stack, which holds 8 bytes for each word of the region.
#
# Registers
#   %r15   the start of the region. Never changes.
#   %r14   the SPL stack pointer, an offset: 64 MiB when `spl.main` is entered. Grows down.
#   %r13   the frame pointer, a native address. Preserved by a call.
#   %rsp   the native stack pointer. Needs no alignment.
#   The other twelve are temporaries, and lost in a call. An offset is kept zero-extended, as any
#   32-bit instruction leaves it: a local is `-4(%r13)`, and the word at %eax `(%r15,%rax)`.
#
# Calls
#   The caller stores argument k at `4k(%r15,%r14)`, an offset for `ref`, and uses `call`.
#   A procedure takes its frame with `subl $SIZE, %r14d` and `jb rt.stack_overflow`.
#
# Labels
#   The program defines   spl.main
#   and may call          rt.printi  rt.printc  rt.readi  rt.readc  rt.exit  rt.time
#   or jump to            rt.index_error  rt.division_error  rt.stack_overflow
#   or call for a place   rt.index_fault (the index in %eax)  rt.division_fault  rt.stack_fault
#   `idivl` traps on a divisor of 0, and on the smallest integer over -1: test for both first.
#   `main`, and all labels that start with `rt.` or `.Lrt.`, belong to this file.
#
# Places
#   A fault in a call is shown with its place, if subsection 2 of .rodata has a row for that call.
#   A row is seven words. Addresses count from the row's start.
#     0  the address of the `call`     4  that of the file's name     8  that of a format for them:
#    12  the column                   16  where the underline ends   20  the underline's length
#    24  the address of a format for the note, which is given the index
#
# Exit status
#   0 at the end or on a closed pipe, 2 if a stream or the memory fails, 3 on a fault. SIGHUP, SIGINT
#   and SIGTERM end the program as they would any other, but after its output is written.

	.set	.Lrt.REGION_SIZE, 64 << 20
	.set	.Lrt.NATIVE_SIZE, 2 * .Lrt.REGION_SIZE + (1 << 20)	# and room for the C library
	.set	.Lrt.BUFFER_SIZE, 8192
	.set	.Lrt.ROW_SIZE, 28
	.set	.Lrt.PATIENCE, 2		# the seconds that a signal waits for the output's reader
	.set	.Lrt.SYS_READ, 0
	.set	.Lrt.SYS_WRITE, 1
	.set	.Lrt.SYS_MMAP, 9
	.set	.Lrt.SYS_SIGPROCMASK, 14
	.set	.Lrt.SYS_IOCTL, 16
	.set	.Lrt.SYS_ALARM, 37
	.set	.Lrt.SYS_PRCTL, 157
	.set	.Lrt.SYS_EXIT_GROUP, 231
	.set	.Lrt.EINTR, 4
	.set	.Lrt.EPIPE, 32
	.set	.Lrt.NEWLINE, 10

	.text
	.globl	main
	.type	main, @function
main:
	pushq	%rax				# aligns the stack for the C library
	movl	$13, %edi			# SIGPIPE
	movl	$1, %esi			# SIG_IGN, so that `write` reports a closed pipe
	call	signal@PLT
	movl	$1, %edi			# SIGHUP
	call	.Lrt.catch
	movl	$2, %edi			# SIGINT
	call	.Lrt.catch
	movl	$15, %edi			# SIGTERM
	call	.Lrt.catch
	movl	$15, %edi			# PR_SET_NAME: `spl run` starts a file that has no name
	movq	program_invocation_short_name@GOTPCREL(%rip), %rsi
	movq	(%rsi), %rsi
	movl	$.Lrt.SYS_PRCTL, %eax
	syscall
	movl	$1, %edi
	movl	$0x5401, %esi			# TCGETS, which only a terminal answers
	leaq	.Lrt.input(%rip), %rdx
	movl	$.Lrt.SYS_IOCTL, %eax
	syscall
	testq	%rax, %rax
	jnz	1f
	movl	$1, .Lrt.output_limit(%rip)
1:	xorl	%edi, %edi
	movl	$.Lrt.NATIVE_SIZE + .Lrt.REGION_SIZE, %esi
	movl	$3, %edx			# PROT_READ | PROT_WRITE
	movl	$0x4022, %r10d			# MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE
	movq	$-1, %r8
	xorl	%r9d, %r9d
	movl	$.Lrt.SYS_MMAP, %eax
	syscall
	leaq	.Lrt.memory_message(%rip), %rbx
	testq	%rax, %rax
	js	.Lrt.system_error
	leaq	.Lrt.NATIVE_SIZE(%rax), %r15
	movq	%r15, %rsp
	movl	$.Lrt.REGION_SIZE, %r14d
	call	.Lrt.now
	movq	%rax, .Lrt.start_time(%rip)
	call	spl.main
rt.exit:
	call	.Lrt.flush
.Lrt.succeed:
	xorl	%edi, %edi
.Lrt.end:					# with the status in %edi
	cmpl	$0, .Lrt.signal(%rip)
	jne	.Lrt.die
	movl	$.Lrt.SYS_EXIT_GROUP, %eax
	syscall

# Signals

# Catches the signal in %edi, unless the program was started with it ignored.
.Lrt.catch:
	pushq	%rdi
	leaq	.Lrt.on_signal(%rip), %rsi
	call	signal@PLT
	popq	%rdi
	movl	$1, %esi			# SIG_IGN
	cmpq	%rsi, %rax
	jne	1f
	jmp	signal@PLT
1:	ret

# Writes the output, which ends the program. A flush that is under way is left to do that.
.Lrt.on_signal:
	cmpl	$0, .Lrt.signal(%rip)
	jne	1f
	movl	%edi, .Lrt.signal(%rip)
	pushq	%rax
	movl	$14, %edi			# SIGALRM
	leaq	.Lrt.die(%rip), %rsi
	call	signal@PLT
	popq	%rax
	movl	$.Lrt.PATIENCE, %edi
	movl	$.Lrt.SYS_ALARM, %eax
	syscall
	cmpb	$0, .Lrt.is_flushing(%rip)
	je	.Lrt.flush
1:	ret

# Ends by the signal that was caught, so that a shell sees it.
.Lrt.die:
	andq	$-16, %rsp
	movl	.Lrt.signal(%rip), %edi
	xorl	%esi, %esi			# SIG_DFL
	call	signal@PLT
	movq	$0, (%rsp)			# no signal stays blocked
	movl	$2, %edi			# SIG_SETMASK
	movq	%rsp, %rsi
	xorl	%edx, %edx
	movl	$8, %r10d
	movl	$.Lrt.SYS_SIGPROCMASK, %eax
	syscall
	movl	.Lrt.signal(%rip), %edi
	call	raise@PLT
	movl	.Lrt.signal(%rip), %edi		# process 1 outlives its own signals
	addl	$128, %edi
	movl	$.Lrt.SYS_EXIT_GROUP, %eax
	syscall

# Output

rt.printc:
	movl	(%r15,%r14), %eax
	movl	.Lrt.output_length(%rip), %edx
	leaq	.Lrt.output(%rip), %rsi
	movb	%al, (%rsi,%rdx)
	incl	%edx
.Lrt.written:					# with the new length in %edx
	movl	%edx, .Lrt.output_length(%rip)
	cmpl	.Lrt.output_limit(%rip), %edx
	jae	.Lrt.flush
	ret

rt.printi:
	movslq	(%r15,%r14), %rax
	movl	.Lrt.output_length(%rip), %edx
	leaq	.Lrt.output(%rip), %rsi
	testq	%rax, %rax
	jns	1f
	movb	$45, (%rsi,%rdx)		# minus
	incl	%edx
	negq	%rax
1:	movq	%rsp, %rdi			# the digits wait below %rsp, the last one first
	movl	$0xCCCCCCCD, %r8d		# 2^35 / 10, rounded up
2:	movl	%eax, %ecx
	imulq	%r8, %rax
	shrq	$35, %rax
	imull	$10, %eax, %r9d
	subl	%r9d, %ecx
	addl	$48, %ecx
	decq	%rdi
	movb	%cl, (%rdi)
	testl	%eax, %eax
	jnz	2b
3:	movb	(%rdi), %cl
	movb	%cl, (%rsi,%rdx)
	incl	%edx
	incq	%rdi
	cmpq	%rsp, %rdi
	jb	3b
	jmp	.Lrt.written

# Keeps %rbx, %rbp and %r12.
.Lrt.flush:
	movb	$1, .Lrt.is_flushing(%rip)
	leaq	.Lrt.output(%rip), %rsi
	movl	.Lrt.output_length(%rip), %edx
	movl	$0, .Lrt.output_length(%rip)
1:	testq	%rdx, %rdx
	jz	2f
	movl	$1, %edi
	movl	$.Lrt.SYS_WRITE, %eax
	syscall
	cmpq	$-.Lrt.EINTR, %rax
	je	1b
	testq	%rax, %rax
	js	3f
	addq	%rax, %rsi
	subq	%rax, %rdx
	jmp	1b
2:	movb	$0, .Lrt.is_flushing(%rip)
	cmpl	$0, .Lrt.signal(%rip)
	jne	.Lrt.die
	ret
3:	cmpq	$-.Lrt.EPIPE, %rax
	je	.Lrt.succeed
	leaq	.Lrt.output_message(%rip), %rbx
	jmp	.Lrt.system_error

# Input

rt.readc:
	call	.Lrt.read_byte
.Lrt.give_result:				# stores %eax through argument 0
	movl	(%r15,%r14), %ecx
	movl	%eax, (%r15,%rcx)
	ret

rt.readi:
	call	.Lrt.read_byte
	call	.Lrt.skip_blanks
	cmpl	$.Lrt.NEWLINE, %eax
	je	rt.readi
	movl	$1, %ebp			# the sign
	cmpl	$43, %eax			# plus
	je	1f
	cmpl	$45, %eax			# minus
	jne	2f
	negl	%ebp
1:	call	.Lrt.read_byte
2:	leaq	.Lrt.missing_message(%rip), %rbx
	leal	-48(%rax), %ecx
	cmpl	$9, %ecx
	ja	.Lrt.unexpected_byte
	xorl	%r12d, %r12d			# the value
3:	imull	%ebp, %ecx
	imull	$10, %r12d
	jo	.Lrt.range_error
	addl	%ecx, %r12d
	jo	.Lrt.range_error
	call	.Lrt.read_byte
	leal	-48(%rax), %ecx
	cmpl	$9, %ecx
	jbe	3b
	movl	%eax, %ebp			# the byte behind the digits
	call	.Lrt.skip_blanks
	cmpl	$.Lrt.NEWLINE, %eax
	je	4f
	cmpl	$-1, %eax
	je	4f
	leaq	.Lrt.trailing_message(%rip), %rbx
	cmpl	%eax, %ebp			# equal unless a blank was skipped
	je	.Lrt.unexpected_byte
	decq	.Lrt.input_next(%rip)		# the rest of the line is for the next read
4:	movl	%r12d, %eax
	jmp	.Lrt.give_result

# Reads on while %eax is a space, a tab or a carriage return.
1:	call	.Lrt.read_byte
.Lrt.skip_blanks:
	cmpl	$32, %eax
	je	1b
	cmpl	$9, %eax
	je	1b
	cmpl	$13, %eax
	je	1b
	ret

# Gives the next byte in %eax, or -1 at the end. Keeps %rbx, %rbp and %r12.
.Lrt.read_byte:
	movq	.Lrt.input_next(%rip), %rsi
	cmpq	.Lrt.input_end(%rip), %rsi
	jb	2f
	call	.Lrt.flush
1:	xorl	%edi, %edi
	leaq	.Lrt.input(%rip), %rsi
	movl	$.Lrt.BUFFER_SIZE, %edx
	movl	$.Lrt.SYS_READ, %eax
	syscall
	cmpq	$-.Lrt.EINTR, %rax
	je	1b
	testq	%rax, %rax
	js	4f
	jz	3f
	addq	%rsi, %rax
	movq	%rax, .Lrt.input_end(%rip)
2:	movzbl	(%rsi), %eax
	incq	%rsi
	movq	%rsi, .Lrt.input_next(%rip)
	ret
3:	movl	$-1, %eax
	ret
4:	leaq	.Lrt.input_message(%rip), %rbx
	jmp	.Lrt.system_error

# Time

rt.time:
	call	.Lrt.flush			# polling the clock is how SPL sleeps
	call	.Lrt.now
	subq	.Lrt.start_time(%rip), %rax
	xorl	%edx, %edx
	movl	$1000000000, %ecx
	divq	%rcx
	jmp	.Lrt.give_result

# Gives nanoseconds in %rax.
.Lrt.now:
	movq	%rsp, %rbx
	subq	$16, %rsp
	andq	$-16, %rsp
	movl	$1, %edi			# CLOCK_MONOTONIC
	movq	%rsp, %rsi
	call	clock_gettime@PLT
	imulq	$1000000000, (%rsp), %rax
	addq	8(%rsp), %rax
	movq	%rbx, %rsp
	ret

# Failures. Each leaves the format of its message in %rbx, and a fault its return address in %r13.

rt.index_error:
	call	rt.index_fault
rt.division_error:
	call	rt.division_fault
rt.stack_overflow:
	call	rt.stack_fault

rt.index_fault:
	movl	%eax, %r14d
	leaq	.Lrt.index_message(%rip), %rbx
	jmp	.Lrt.fault_in_call
rt.division_fault:
	leaq	.Lrt.division_message(%rip), %rbx
	jmp	.Lrt.fault_in_call
rt.stack_fault:
	leaq	.Lrt.stack_message(%rip), %rbx
	jmp	.Lrt.fault_in_call
.Lrt.range_error:
	leaq	.Lrt.range_message(%rip), %rbx
.Lrt.fault_in_call:
	popq	%r13
	jmp	.Lrt.fault

# Describes the byte in %eax, without sending control characters to the terminal.
.Lrt.unexpected_byte:
	popq	%r13
	leaq	.Lrt.end_of_input(%rip), %rbp
	cmpl	$-1, %eax
	je	.Lrt.fault
	leaq	.Lrt.end_of_line(%rip), %rbp
	cmpl	$.Lrt.NEWLINE, %eax
	je	.Lrt.fault
	leaq	.Lrt.printable_byte(%rip), %rsi
	leal	-32(%rax), %ecx
	cmpl	$126 - 32, %ecx
	jbe	1f
	leaq	.Lrt.other_byte(%rip), %rsi
1:	subq	$16, %rsp
	andq	$-16, %rsp
	movq	%rsp, %rbp
	movq	%rsp, %rdi
	movl	%eax, %edx
	xorl	%eax, %eax
	call	sprintf@PLT
.Lrt.fault:					# with the text for a %s in %rbp
	call	.Lrt.flush
	andq	$-16, %rsp
	movq	%rbx, %rsi
	movq	%rbp, %rdx
	call	.Lrt.say
	subq	$5, %r13			# the length of a `call`
	leaq	.Lrt.places - .Lrt.ROW_SIZE(%rip), %rbx
	leaq	.Lrt.places_end(%rip), %rbp
1:	addq	$.Lrt.ROW_SIZE, %rbx
	cmpq	%rbp, %rbx
	jae	2f
	movslq	(%rbx), %rax
	addq	%rbx, %rax
	cmpq	%r13, %rax
	jne	1b
	movslq	8(%rbx), %rsi
	addq	%rbx, %rsi
	movslq	4(%rbx), %rdx
	addq	%rbx, %rdx
	movl	12(%rbx), %ecx
	movl	16(%rbx), %r8d
	movl	20(%rbx), %r9d
	call	.Lrt.say
	movslq	24(%rbx), %rsi
	addq	%rbx, %rsi
	movl	%r14d, %edx
	call	.Lrt.say
2:	movl	$3, %edi
	jmp	.Lrt.end

.Lrt.system_error:				# with the negated error number in %eax
	negl	%eax
	movl	%eax, %ebp
	movl	%eax, %edi
	andq	$-16, %rsp
	call	strerror@PLT
	movq	%rax, %rdx
	movl	%ebp, %ecx
	movq	%rbx, %rsi
	call	.Lrt.say
	movl	$2, %edi
	jmp	.Lrt.end

# Prints the format in %rsi to standard error. Its fifth argument is a row of carets.
.Lrt.say:
	leaq	.Lrt.carets(%rip), %rax
	pushq	%rax
	movl	$2, %edi
	xorl	%eax, %eax
	call	dprintf@PLT
	popq	%rax
	ret

	.section .rodata
.Lrt.index_message:	.string	"error: index out of bounds\n"
.Lrt.division_message:	.string	"error: division by zero\n"
.Lrt.stack_message:	.string	"error: stack overflow\n"
.Lrt.missing_message:	.string	"error: readi expected an integer, but found %s\n"
.Lrt.trailing_message:	.string	"error: readi expected a blank or the end of the line after the integer, but found %s\n"
.Lrt.range_message:	.string	"error: readi expected an integer from -2147483648 to 2147483647, but found one outside\n"
.Lrt.end_of_input:	.string	"the end of the input"
.Lrt.end_of_line:	.string	"the end of the line"
.Lrt.printable_byte:	.string	"'%c'"
.Lrt.other_byte:	.string	"byte %d"
.Lrt.input_message:	.string	"error: cannot read the input: %s (os error %d)\n"
.Lrt.output_message:	.string	"error: cannot write the output: %s (os error %d)\n"
.Lrt.memory_message:	.string	"error: cannot allocate the stack: %s (os error %d)\n"
.Lrt.carets:		.fill	1024, 1, 94
			.byte	0
	.subsection 2
.Lrt.places:
	.subsection 3
.Lrt.places_end:

	.data
	.balign	4
.Lrt.output_limit:	.long	.Lrt.BUFFER_SIZE

	.bss
	.balign	8
.Lrt.start_time:	.skip	8
.Lrt.input_next:	.skip	8
.Lrt.input_end:		.skip	8
.Lrt.output_length:	.skip	8
.Lrt.signal:		.skip	4
.Lrt.is_flushing:	.skip	4
.Lrt.input:		.skip	.Lrt.BUFFER_SIZE
.Lrt.output:		.skip	.Lrt.BUFFER_SIZE + 16	# an integer may run over before the flush

	.section .note.GNU-stack, "", @progbits
	.text
