#lang racket/base
; Deep handlers on shift0, which forward the operations that they do not know.
(require racket/control)

(define (perform name argument)
  (shift0 k (lambda (handler) (handler name argument (lambda (v) ((k v) handler))))))

(define (handle body handler)
  ((reset0 (let ([result (body)]) (lambda (handler) result))) handler))

(define (with-state state body)
  (handle body
          (lambda (name argument resume)
            (case name
              [(get) (resume state)]
              [(put) (set! state argument) (resume #f)]
              [else (resume (perform name argument))]))))

(define (count-choices body)
  (handle body (lambda (name argument resume) (+ (resume #t) (resume #f)))))

(define (with-step step body)
  (handle body
          (lambda (name argument resume)
            (resume (if (eq? name 'step) step (perform name argument))))))

(define (count-to n)
  (let ([i (perform 'get #f)])
    (if (< i n)
        (begin (perform 'put (+ i (perform 'step #f))) (count-to n))
        i)))

(define (run n)
  (count-choices
   (lambda ()
     (with-step (if (perform 'flip #f) 1 2)
                (lambda () (with-state 0 (lambda () (count-to n))))))))

(displayln (run 1000000))
