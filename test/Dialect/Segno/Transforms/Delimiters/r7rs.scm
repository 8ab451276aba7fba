;; The examples of R7RS sections 4.2.6, 4.2.7 and 6.11, with its results.
;; RUN: %check-program %s
(import (scheme base) (scheme write))
(define (show value) (write value) (newline))

;; CHECK: 42
(show (guard (c ((assq 'a c) => cdr) ((assq 'b c))) (raise (list (cons 'a 42)))))
;; CHECK-NEXT: (b . 23)
(show (guard (c ((assq 'a c) => cdr) ((assq 'b c))) (raise (list (cons 'b 23)))))
;; CHECK-NEXT: 65
(show (with-exception-handler (lambda (c) 42)
        (lambda () (+ (raise-continuable "should be a number") 23))))
;; CHECK-NEXT: exception
(show (call-with-current-continuation
       (lambda (k)
         (with-exception-handler (lambda (c) (k 'exception))
           (lambda () (+ 1 (raise 'an-error)))))))

;; A handler runs under the outer one, and must not return from a plain raise.
;; CHECK-NEXT: 12
(show (with-exception-handler (lambda (c) (* c 2))
        (lambda ()
          (with-exception-handler (lambda (c) (raise-continuable (+ c 1)))
            (lambda () (raise-continuable 5))))))
;; CHECK-NEXT: secondary
(show (guard (c ((error-object? c) 'secondary))
        (with-exception-handler (lambda (c) 0) (lambda () (raise 'first)))))
;; CHECK-NEXT: ("too big" (1 2))
(show (guard (c ((symbol? c) c)
                (else (list (error-object-message c) (error-object-irritants c))))
        (guard (c ((string? c) c)) (error "too big" 1 2))))

(define radix (make-parameter 5 (lambda (n) (* n 2))))
;; CHECK-NEXT: (10 2)
(show (list (radix) (parameterize ((radix 1)) (radix))))
