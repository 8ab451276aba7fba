#lang racket/base
;; Each control op beside the library's own frames, then loops that would not fit
;; if they kept a word a turn, and last an error.
(require racket/control)

(define tag (make-continuation-prompt-tag))
(define depth (make-parameter 0))
(define (noisy thunk)
  (dynamic-wind (lambda () (display "[")) thunk (lambda () (display "]"))))

(reset (+ 1 (noisy (lambda () (shift k (k (k 1)))))))
(reset0 (cons 'a (reset0 (shift0 k (shift0 j 'b)))))
(reset (cons 'a (reset (shift k (shift j 'b)))))
(prompt (cons (control k (cons 'a (k 'b))) (control k 'c)))
(prompt0 (cons 'a (prompt0 (control0 k (control0 j 'b)))))
(reset-at tag (parameterize ([depth 1]) (reset (+ (shift-at tag k (k (depth))) (depth)))))
(reset (+ 1 (noisy (lambda () (abort 5)))))
(+ 1 (let/cc k (noisy (lambda () (k 1)))))
(+ 1 (let/ec k (let/ec j (noisy (lambda () (k 2))))))
(+ 1 (let/ec k (+ 10 (let/ec j (j 2)))))
(call-with-values (lambda () (reset (call-with-values (lambda () (shift k (k 1 2))) values))) list)
(map continuation? (list (let/cc k k) (let/ec k k) (reset (control k k)) (reset (shift k k))))
(with-handlers ([exn:fail:contract? (lambda (e) 'caught)]) (reset (car (depth))))

(define-syntax-rule (turns (loop n) step)
  (let loop ([n 1000000]) (if (= n 0) 'done step)))
(turns (loop n) (reset (shift k (loop (- n 1)))))
(turns (loop n) (reset0 (shift0 k (loop (- n 1)))))
(prompt (turns (loop n) (begin (control k (k 0)) (loop (- n 1)))))
(turns (loop n) (let/cc k (loop (- n 1))))
(turns (loop n) (let/ec k (when (= n (depth)) (k 0)) (loop (- n 1))))
(turns (loop n) (parameterize ([depth n]) (loop (- n 1))))

(reset (shift-at tag k 1))
